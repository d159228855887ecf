namespace Seine.Profiles;

/// <summary>
/// What is known of each site. Rows are keyed by the site's name, and triggers copy in its rank and its in-links whichever
/// arrives first and let a profile displace a failure, so a merge of workers' folders comes out right. Queries read
/// <c>sites_by_name</c> alone, which holds all that they filter or count by and none of the evidence.
/// </summary>
internal static class SiteTables
{
    public const string Script = """
        CREATE TABLE sites(
          site TEXT NOT NULL UNIQUE, outcome TEXT NOT NULL, rank INTEGER, inlinks INTEGER NOT NULL DEFAULT 0, suffix TEXT,
          domain TEXT, cms TEXT, cms_version TEXT, server TEXT, server_header TEXT, country TEXT, provider TEXT, industry TEXT,
          stack TEXT NOT NULL, module_names TEXT NOT NULL, surveyed_at INTEGER NOT NULL, url TEXT NOT NULL, status INTEGER,
          detail TEXT, title TEXT, ip TEXT, elapsed INTEGER, industry_is_guessed INTEGER NOT NULL DEFAULT 0,
          technologies TEXT NOT NULL, modules TEXT NOT NULL, has_profile INTEGER NOT NULL DEFAULT 0, start TEXT);
        CREATE INDEX sites_by_name ON sites(
          site, outcome, rank, inlinks, suffix, stack, module_names, server, cms, cms_version, country, provider, industry,
          server_header, domain);
        CREATE TABLE site_ranks(site TEXT PRIMARY KEY, rank INTEGER NOT NULL, listed_at INTEGER) WITHOUT ROWID;
        CREATE TABLE site_links(site TEXT, source TEXT, PRIMARY KEY(site, source)) WITHOUT ROWID;
        CREATE INDEX site_links_by_source ON site_links(source);
        CREATE TABLE site_subdomains(domain TEXT, site TEXT, PRIMARY KEY(domain, site)) WITHOUT ROWID;
        CREATE TABLE site_probes(
          site TEXT, url TEXT, technology TEXT NOT NULL, at INTEGER NOT NULL, version TEXT, PRIMARY KEY(site, url)) WITHOUT ROWID;
        CREATE TABLE site_changes(
          site TEXT, at INTEGER, technology TEXT, change TEXT NOT NULL, old_version TEXT, new_version TEXT,
          PRIMARY KEY(site, at, technology)) WITHOUT ROWID;
        CREATE INDEX site_changes_by_time ON site_changes(at);

        CREATE TRIGGER site_answered BEFORE INSERT ON sites WHEN new.outcome = 'ok' BEGIN
          DELETE FROM sites WHERE site = new.site AND outcome != 'ok' AND (NOT has_profile OR surveyed_at < new.surveyed_at);
        END;
        CREATE TRIGGER site_inserted AFTER INSERT ON sites BEGIN
          UPDATE sites SET rank = ifnull((SELECT rank FROM site_ranks WHERE site = new.site), rank),
            inlinks = (SELECT count(*) FROM site_links WHERE site = new.site)
          WHERE rowid = new.rowid AND (inlinks != (SELECT count(*) FROM site_links WHERE site = new.site)
            OR rank IS NOT (SELECT rank FROM site_ranks WHERE site = new.site));
        END;
        CREATE TRIGGER site_ranked AFTER INSERT ON site_ranks BEGIN UPDATE sites SET rank = new.rank WHERE site = new.site; END;
        CREATE TRIGGER site_reranked AFTER UPDATE ON site_ranks WHEN new.rank != old.rank BEGIN
          UPDATE sites SET rank = new.rank WHERE site = new.site;
        END;
        CREATE TRIGGER site_linked AFTER INSERT ON site_links BEGIN
          UPDATE sites SET inlinks = inlinks + 1 WHERE site = new.site;
        END;
        CREATE TRIGGER site_unlinked AFTER DELETE ON site_links BEGIN
          UPDATE sites SET inlinks = inlinks - 1 WHERE site = old.site;
        END;

        CREATE VIEW seine_sites AS
          SELECT site, url, outcome, status, title, cms, cms_version, technologies, modules, server, server_header, ip, country,
            provider, industry, suffix, domain, rank, inlinks, elapsed / 1e3 AS response_ms,
            strftime('%Y-%m-%dT%H:%M:%fZ', surveyed_at / 1e6, 'unixepoch') AS surveyed_at
          FROM sites;
        """;
}
