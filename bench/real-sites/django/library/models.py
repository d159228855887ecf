from django.db import models


class Author(models.Model):
    name = models.CharField(max_length=100)
    biography = models.TextField()

    def __str__(self):
        return self.name


class Book(models.Model):
    title = models.CharField(max_length=200)
    author = models.ForeignKey(Author, models.CASCADE)
    section = models.CharField(max_length=50)
    published = models.DateField()
    in_print = models.BooleanField()
    summary = models.TextField()

    def __str__(self):
        return self.title
