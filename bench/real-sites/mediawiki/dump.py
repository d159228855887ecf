"""Prints the articles as a MediaWiki XML dump, with categories, talk pages, help pages, redirects and a template."""
from datetime import datetime, timedelta, timezone
from xml.sax.saxutils import escape

from articles import ARTICLES, AUTHORS, SECTIONS, TAGS, markup


def page(title, *revisions):
    print(f"<page><title>{escape(title)}</title>")
    for date, author, summary, text in revisions:
        print(f"<revision><timestamp>{date}</timestamp><contributor><username>{author}</username></contributor>"
              f"<comment>{escape(summary)}</comment><text>{escape(text)}</text></revision>")
    print("</page>")


def title_of(article):
    return ("Help:" if article["section"] == "support" else "") + article["title"]


def text_of(article, revision):
    body = markup(revision, lambda heading: f"== {heading} ==", lambda to: f"[[{title_of(to)}]]")
    categories = "".join(f"[[Category:{name.title()}]]\n" for name in [article["section"], *article["tags"]])
    return f"{{{{Infobox|{article['author']}|{article['number']}}}}}\n{body}\n\n{categories}[[Category:Articles]]"


def once(title, text):
    page(title, ((datetime.now(timezone.utc) + timedelta(seconds=1)).strftime("%FT%TZ"), AUTHORS[0], "", text))


print('<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11">')
once("Template:Infobox", '{| class="wikitable"\n! Editor\n| [[User:{{{1}}}|{{{1}}}]]\n|-\n! Entry\n| {{{2}}}\n|}')
for article in ARTICLES:
    page(title_of(article), *[(r["date"], r["author"], r["summary"], text_of(article, r)) for r in article["revisions"]])
    if article["comments"] and article["section"] != "support" and article["number"] % 2 == 0:
        once("Talk:" + article["title"], "\n\n".join(article["comments"]))
    if article["number"] % 20 == 0:
        once(article["title"] + " (old name)", f"#REDIRECT [[{title_of(article)}]]")
for number, name in enumerate([*SECTIONS, *TAGS, "articles"]):
    once(f"Category:{name.title()}", ARTICLES[number]["blurb"])
for number, name in enumerate(AUTHORS):
    once(f"User:{name}", ARTICLES[-1 - number]["blurb"])
once("Main Page", ARTICLES[50]["blurb"] + "\n\n" + "".join(f"* [[:Category:{name.title()}]]\n" for name in SECTIONS))
print("</mediawiki>")
