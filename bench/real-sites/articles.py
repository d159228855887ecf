"""The articles that every site is filled with, as the benchmark wrote them."""
import json
import os

with open(os.environ["ARTICLES"], encoding="utf-8") as file:
    ARTICLES = json.load(file)
SECTIONS = sorted({article["section"] for article in ARTICLES})
TAGS = sorted({tag for article in ARTICLES for tag in article["tags"]})
AUTHORS = sorted({article["author"] for article in ARTICLES})


def markup(revision, heading, link):
    """A revision's text, given how a heading and a link to another article are written."""
    blocks = []
    for part in revision["parts"]:
        blocks += [heading(part["heading"])] if part["heading"] else []
        blocks += part["paragraphs"]
        blocks[-1] += "" if part["see"] is None else f" See also {link(ARTICLES[part['see']])}."
    return "\n\n".join(blocks)


def write(path, text):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)


def write_manual(folder):
    """Writes the articles as Markdown, in a folder for each section."""
    for article in ARTICLES:
        body = markup(article["revisions"][-1], lambda heading: f"## {heading}",
                      lambda to: f"[{to['title']}](../{to['section']}/{to['slug']}.md)")
        head = f"---\ntags: {json.dumps(article['tags'])}\n---\n\n# {article['title']}"
        write(f"{folder}/{article['section']}/{article['slug']}.md", f"{head}\n\n{body}\n")
    starts = [next(article for article in ARTICLES if article["section"] == section) for section in SECTIONS]
    links = "".join(f"- [{start['section'].title()}](./{start['section']}/{start['slug']}.md)\n" for start in starts)
    write(f"{folder}/index.md", f"# Almanac\n\n{ARTICLES[0]['blurb']}\n\n{links}")
