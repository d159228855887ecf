from django.contrib import admin

from .models import Author, Book

admin.site.register(Author, list_display=["name"], search_fields=["name"])
admin.site.register(
    Book, list_display=["title", "author", "section", "published", "in_print"], list_filter=["section", "in_print", "author"],
    search_fields=["title"], date_hierarchy="published")
