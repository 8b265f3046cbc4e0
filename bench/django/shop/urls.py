"""A list of products, which needs no database."""

import os

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

_LAYOUT = f"{os.environ['BUNDLER']}.html"


def products(request: HttpRequest) -> HttpResponse:
    rows = [{"slug": f"item-{number}", "name": f"Item {number}"} for number in range(50)]
    return render(request, "products.html", {"layout": _LAYOUT, "products": rows})


urlpatterns = [path("", products, name="products"), path("admin/", admin.site.urls)]
