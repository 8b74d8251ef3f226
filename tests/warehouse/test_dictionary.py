import re

from warehouse import dictionary

MODEL = """
models:
  - name: {}
    description: >-
      One row for each fund,
      over two lines.
    data_tests:
      - grain: {{arguments: {{key: [fund_id]}}}}
    columns:
      - {{name: fund_id, data_type: varchar, description: "ppd:<id>"}}
      - {{name: gap, data_type: double, description: "|a - b|"}}
      - {{name: low, data_type: double, description: Low, meta: {{range: share, at_most: gap}}}}
"""


def test_the_page_links_each_published_table_and_marks_its_key(tmp_path):
    for folder, name in [("audit", "runs"), ("marts/novel", "gaps"), ("staging", "hidden")]:
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "model.yml").write_text(MODEL.format(name))
    page = dictionary.render(tmp_path)
    assert "| Novel | [gaps](#martsgaps) |" in page
    assert "### audit.runs\n\nOne row for each fund, over two lines.\n" in page
    assert r"| **`fund_id`** | varchar | ppd:\<id> |" in page
    assert r"| `gap` | double | \|a - b\| |" in page
    assert "| `low` | double | Low | 0 to 1; at most `gap` |" in page
    assert "hidden" not in page


def test_the_page_describes_every_published_table(demo):
    tables = "select schema_name || '.' || table_name from duckdb_tables()"
    published = {name for (name,) in demo.sql(tables).fetchall()}
    assert set(re.findall("^### (.+)", dictionary.render(), re.M)) == published


def test_every_published_column_is_described_as_the_dictionary_says(real):
    stored = real.sql(
        """select schema_name, table_name, column_name, data_type, comment from duckdb_columns()
        where database_name = 'warehouse' order by all"""
    ).fetchall()
    declared = real.sql(
        """select table_schema, table_name, column_name, upper(data_type), description
        from data_dictionary order by all"""
    ).fetchall()
    assert stored == declared
    assert all(description for *_, description in stored)
    grains = real.sql("select comment from duckdb_tables()").fetchall()
    assert all("One row" in comment for (comment,) in grains)


def test_the_page_in_the_docs_is_current():
    is_current = dictionary.PAGE.read_text(encoding="utf-8") == dictionary.render()
    assert is_current, "The dbt YAML has changed. Run: python -m warehouse.dictionary"
