"""The printers and the jinja2 templates."""
