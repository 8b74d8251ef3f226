"""The settings that a user has moved from their defaults."""

from warehouse.settings import Settings

Key = tuple[str, str]
"""A setting's section and name."""


def changed_settings(settings: Settings) -> list[Key]:
    defaults = Settings()
    return [
        (section, name)
        for section, values in settings
        for name, value in values
        if value != getattr(getattr(defaults, section), name)
    ]


def at_defaults(settings: Settings, keys: list[Key]) -> Settings:
    defaults = Settings()
    for section, name in keys:
        default = getattr(getattr(defaults, section), name)
        reset = getattr(settings, section).model_copy(update={name: default})
        settings = settings.model_copy(update={section: reset})
    return settings
