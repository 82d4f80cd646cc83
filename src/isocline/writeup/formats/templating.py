"""The name of a file in templates/ -> its Jinja template."""

from functools import cache

import jinja2


@cache
def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("isocline.writeup.formats"),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        autoescape=jinja2.select_autoescape(["html.j2"]),
        comment_start_string="{##",  # Jinja's own {# is common in TeX
    )
    return environment.get_template(name)
