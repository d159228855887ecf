"""Stores the articles as books, logs a user in, and lists each object's page."""
import django

from articles import ARTICLES, AUTHORS, write

django.setup()

from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from .models import Author, Book

authors = {name: Author.objects.create(name=name, biography=ARTICLES[n]["blurb"]) for n, name in enumerate(AUTHORS)}
for article in ARTICLES:
    Book.objects.create(
        title=article["title"], author=authors[article["author"]], section=article["section"], summary=article["blurb"],
        published=article["revisions"][0]["date"][:10], in_print=article["number"] % 3 > 0)

client = Client()
client.force_login(User.objects.create_superuser("admin"))
write("cookie", f"sessionid={client.cookies['sessionid'].value}")
for model in (User, Author, Book):
    for key in model.objects.values_list("pk", flat=True):
        print(reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_change", args=[key]) + r"(\?.*)?")
