"""Writes the classic layout: a front page, a manual with a generated sidebar, and a blog."""
import json

from articles import ARTICLES, write, write_manual

write_manual("docs")
for article in [article for article in ARTICLES if article["comments"]][:25]:
    head = f"---\ntitle: About {article['title']}\ntags: {json.dumps(article['tags'])}\n---"
    body = "\n\n".join([article["blurb"], "<!-- truncate -->", *article["comments"]])
    write(f"blog/{article['revisions'][0]['date'][:10]}-{article['slug']}.md", f"{head}\n\n{body}\n")
write("src/pages/index.md", f"# Almanac\n\n{ARTICLES[1]['blurb']}\n")
config = {
    "title": "Almanac", "url": "http://127.0.0.1", "baseUrl": "/", "presets": [["classic", {}]],
    "themeConfig": {"navbar": {"title": "Almanac", "items": [{"to": "/docs/", "label": "Docs"}, {"to": "/blog", "label": "Blog"}]}},
}
write("docusaurus.config.js", f"module.exports = {json.dumps(config)}")
