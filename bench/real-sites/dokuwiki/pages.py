"""Writes the articles in namespaces, with their old revisions and change logs, as DokuWiki stores them."""
import gzip
import os
from datetime import datetime

from articles import ARTICLES, SECTIONS, markup, write

changes = []


def save(page, *revisions):
    path, log = page.replace(":", "/"), []
    os.makedirs(os.path.dirname(f"data/attic/{path}"), exist_ok=True)
    for revision, text in revisions:
        time = int(datetime.fromisoformat(revision["date"]).timestamp())
        with gzip.open(f"data/attic/{path}.{time}.txt.gz", "wt", encoding="utf-8") as old:
            old.write(text)
        write(f"data/pages/{path}.txt", text)
        os.utime(f"data/pages/{path}.txt", (time, time))
        log.append(f"{time}\t127.0.0.1\t{'E' if log else 'C'}\t{page}\t{revision['author']}\t{revision['summary']}\t\t\n")
    write(f"data/meta/{path}.changes", "".join(log))
    changes.extend(log)


def link(article):
    return f"[[{article['section']}:{article['slug']}|{article['title']}]]"


for article in ARTICLES:
    save(f"{article['section']}:{article['slug']}", *[
        (revision, f"====== {article['title']} ======\n\n" + markup(revision, lambda heading: f"===== {heading} =====", link))
        for revision in article["revisions"]])
first = ARTICLES[0]["revisions"][0]
for section in SECTIONS:
    links = "".join(f"  * {link(article)}\n" for article in ARTICLES if article["section"] == section)
    save(f"{section}:start", (first, f"====== {section.title()} ======\n\n{links}"))
links = "".join(f"  * [[{section}:start|{section.title()}]]\n" for section in SECTIONS)
save("start", (first, f"====== Almanac ======\n\n{ARTICLES[0]['blurb']}\n\n{links}"))
write("data/meta/_dokuwiki.changes", "".join(sorted(changes)))
