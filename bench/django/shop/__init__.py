"""A Django project with `startproject`'s apps and middleware, and one page."""
