"""Errors whose message is all that a user needs: the command line prints no traceback for them."""


class PensionsError(Exception):
    """Something that the user can mend."""


class InputError(PensionsError):
    """A file that cannot be read with certainty. Names the file, the place and the fix."""

    def __init__(self, file: str, problem: str, fix: str, line: int | None = None) -> None:
        super().__init__(file, problem, fix, line)
        self.file, self.problem, self.fix, self.line = file, problem, fix, line

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.problem}\n{self.fix}"


class InputErrors(InputError):
    """Every fault that was found. It has the place and the fix of the first."""

    def __init__(self, *faults: InputError) -> None:
        super().__init__(faults[0].file, faults[0].problem, faults[0].fix, faults[0].line)
        self.args = faults

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.args))


def each_fault(error: InputError) -> list[InputError]:
    return list(error.args) if isinstance(error, InputErrors) else [error]


class HeldBackError(PensionsError):
    """A new warehouse that differs so much from the published one that the user must accept it."""


def is_stop(error: BaseException) -> bool:
    """Ctrl-C, an exit or a cancelled run. A panic in polars is no Exception, and yet a failure."""
    return not isinstance(error, Exception) and type(error).__name__ != "PanicException"
