namespace Seine.Tests.Technologies;

/// <summary>
/// For each product, its name, the version to be read and a header or a piece of HTML such as it sends. They are written from
/// knowledge of the products, and not taken from real sites.
/// </summary>
internal static class Samples
{
    private const string Lines = """
        WordPress|6.4.2|<link rel=stylesheet href="/wp-includes/css/dist/block-library/style.min.css?ver=6.4.2">
        Drupal|10.1.6|<script src="/core/misc/drupal.js?v=10.1.6"></script>
        Joomla|1.5|<meta name="generator" content="Joomla! 1.5 - Open Source Content Management">
        TYPO3||<!--   This website is powered by TYPO3 - inspiring people to share! -->
        MediaWiki||<script async src="/w/load.php?lang=en&amp;modules=startup&amp;only=scripts&amp;skin=vector"></script>
        DokuWiki||<link rel="stylesheet" href="/lib/exe/css.php?t=dokuwiki&amp;tseed=1f">
        Blogger||<script src='https://www.blogger.com/static/v1/widgets/123-widgets.js'></script>
        Ghost|5.75|<meta name="generator" content="Ghost 5.75">
        Wix||x-wix-request-id: 1700000000.123
        Squarespace||<!-- This is Squarespace. --><!-- bakery -->
        Weebly||<script src="//cdn2.editmysite.com/js/site/main.js?buildTime=1"></script>
        Webflow||<html data-wf-page="5f" data-wf-site="5e">
        Jimdo||<script>var jimdoData = {"isTestserver":false};</script>
        Duda||<body id="dmRoot" data-page-alias="home">
        Tilda||<div id="allrecords" data-tilda-project-id="42">
        Framer||<meta name="generator" content="Framer 3f9a21c">
        GoDaddy Website Builder|8.0.0000|<meta name=generator content="Starfield Technologies; Go Daddy Website Builder 8.0.0000">
        Strikingly||<!-- Powered by Strikingly.com (4) Nov 02, 2023 -->
        Webnode|2|<meta name="generator" content="Webnode 2">
        Google Sites||<script src="https://www.gstatic.com/_/atari/_/js/k=atari.vw"></script>
        HubSpot CMS||X-HS-Hub-Id: 53
        Tumblr||X-Tumblr-User: staff
        Medium||<script src="https://cdn-client.medium.com/lite/static/js/main.js"></script>
        Substack||X-Served-By: Substack
        Typepad||<meta name="generator" content="http://www.typepad.com/">
        Movable Type|5.2.3|<meta name="generator" content="Movable Type Pro 5.2.3">
        Textpattern||<meta name="generator" content="Textpattern CMS">
        Serendipity|2.3.5|<meta name="generator" content="Serendipity v.2.3.5">
        Dotclear||<script>var dotclear_post_remember = 1;</script>
        Adobe Experience Manager||<link rel=stylesheet href="/etc.clientlibs/brand/clientlibs/base.min.css">
        Sitecore||Set-Cookie: SC_ANALYTICS_GLOBAL_COOKIE=1; path=/
        Sitefinity|13.3.7600.0|<meta name="Generator" content="Sitefinity 13.3.7600.0 DX">
        Kentico||Set-Cookie: CMSPreferredCulture=en-US
        Umbraco|7.15|X-Umbraco-Version: 7.15
        DNN||<script src="/js/dnncore.js?cdv=61"></script>
        Orchard||X-Powered-By: OrchardCore
        Optimizely CMS||<meta name="generator" content="EPiServer">
        SharePoint|16.0.0.4822|MicrosoftSharePointTeamServices: 16.0.0.4822
        Liferay|6.2|Liferay-Portal: Liferay Portal Community Edition 6.2 CE GA6
        Magnolia||X-Magnolia-Registration: Registered
        OpenCms|10.5.4|Server: OpenCms/10.5.4
        Jahia||<script>var contextJsParameters={contextPath:""};</script>
        Confluence||<meta id="confluence-base-url" name="confluence-base-url" content="https://a.test">
        XWiki||<html lang=en data-xwiki-reference="xwiki:Main.WebHome">
        MoinMoin||<script src="/moin_static199/common/js/common.js"></script>
        PmWiki||<div><!--PageText--><div id='wikitext'>
        Tiki||<meta name="generator" content="Tiki Wiki CMS Groupware - https://tiki.org">
        Foswiki||<meta name="foswiki.WIKINAME" content="WikiGuest">
        BookStack||Set-Cookie: bookstack_session=x
        Plone||<meta name="generator" content="Plone - http://plone.com">
        Wagtail||<p data-block-key="a1b2c">Hi</p><img src="/media/images/boat.2e16d0ba.fill-800x450.jpg">
        django CMS||<link rel=stylesheet href="/static/djangocms_text_ckeditor/css/cms.css">
        Odoo||<script src="/web/assets/1/2a/web.assets_frontend_minimal.min.js"></script>
        Craft CMS||X-Powered-By: Craft Commerce,Craft CMS
        ExpressionEngine||Set-Cookie: exp_last_visit=1
        Concrete CMS|8.5.4|<meta name="generator" content="concrete5 - 8.5.4">
        Contao||<meta name="generator" content="Contao Open Source CMS">
        Silverstripe|4.13|<meta name="generator" content="Silverstripe CMS 4.13">
        MODX||X-Powered-By: MODX Revolution
        ProcessWire||X-Powered-By: ProcessWire CMS
        October CMS||Set-Cookie: october_session=x
        Statamic||X-Powered-By: Statamic
        Grav||<meta name="generator" content="GravCMS">
        Kirby||<img src="/media/pages/home/1a2b-1600000000/sea.jpg">
        Bolt||<meta name="generator" content="Bolt">
        Neos|8.3|X-Flow-Powered: Flow/8.3 Neos/8.3
        Pimcore||X-Powered-By: pimcore
        Ibexa||<meta name="generator" content="eZ Publish">
        SPIP|4.2.5|Composed-By: SPIP 4.2.5 @ www.spip.net
        Bitrix||X-Powered-CMS: Bitrix Site Manager (0a1b)
        DataLife Engine||<script>var dle_root = '/';</script>
        CMS Made Simple||Set-Cookie: CMSSESSID9d37=x
        Backdrop|1|<meta name="Generator" content="Backdrop CMS 1 (https://backdropcms.org)">
        ClassicPress|1.7.1|<meta name="generator" content="ClassicPress 1.7.1"><script src="/wp-includes/js/a.js"></script>
        XOOPS||<script src="/include/xoops.js"></script>
        e107||X-Powered-By: e107
        Bludit||<link rel=stylesheet href="/bl-themes/alternative/css/style.css">
        Moodle||Set-Cookie: MoodleSession=x; path=/
        Open Journal Systems|3.3.0.13|<meta name="generator" content="Open Journal Systems 3.3.0.13">
        Omeka|4.0.1|<script src="/application/asset/js/global.js?v=4.0.1"></script>
        Discourse|3.2.0|<meta name="generator" content="Discourse 3.2.0 - https://github.com/discourse/discourse">
        phpBB||<body id="phpbb" class="nojs section-index">
        vBulletin|4.2.5|<meta name="generator" content="vBulletin 4.2.5">
        XenForo||<html id="XF" lang="en-US" data-app="public">
        Arc XP||<script>window.Fusion={};Fusion.arcSite="daily";</script>
        Shopify||<script>Shopify.theme = {"name":"Dawn"};</script>
        WooCommerce|8.3.1|<meta name="generator" content="WooCommerce 8.3.1">
        Magento||<script type="text/x-magento-init">{"*": {}}</script>
        PrestaShop||<script>var prestashop = {"cart":{}};</script>
        OpenCart||<link href="catalog/view/theme/default/stylesheet/stylesheet.css" rel="stylesheet">
        BigCommerce||<meta name='platform' content='bigcommerce.stencil'>
        Shopware||<script src="/themes/Frontend/Responsive/frontend/_public/a.js"></script>
        Salesforce Commerce Cloud||<script src="/on/demandware.static/Sites-Shop-Site/-/en/v1/js/main.js"></script>
        SAP Commerce||<script>ACC.config.contextPath = '';</script>
        HCL Commerce||<link rel=stylesheet href="/wcsstore/Aurora/css/base.css">
        osCommerce||Set-Cookie: osCsid=x
        Zen Cart||Set-Cookie: zenid=x
        OXID eShop|6|<!-- OXID eShop Community Edition, Version 6, Shopping Cart System -->
        nopCommerce||Set-Cookie: .Nop.Customer=x
        CS-Cart||<script src="/js/tygh/core.js"></script>
        VTEX||<meta name="generator" content="vtex.render-server@8.172.2">
        Volusion||<script src="/a/j/volusion.js?1"></script>
        Big Cartel||<meta name="generator" content="Big Cartel">
        Lightspeed eCom||<link rel=stylesheet href="https://cdn.webshopapp.com/shops/1/themes/2/assets/style.css">
        Spree||<script src="/assets/spree/frontend/all-1a.js"></script>
        Sylius||<script src="/bundles/syliusshop/js/app.js"></script>
        Gambio||Set-Cookie: GXsid_03c9=x
        JTL-Shop||Set-Cookie: JTLSHOP=x
        EC-CUBE||<script src="/js/eccube.js"></script>
        nginx|1.22.1|Server: nginx/1.22.1
        Apache|2.4.57|Server: Apache/2.4.57 (Debian)
        IIS|10.0|Server: Microsoft-IIS/10.0
        LiteSpeed||Server: LiteSpeed
        OpenResty|1.21.4.1|Server: openresty/1.21.4.1
        Tengine||Server: Tengine
        Caddy||Server: Caddy
        lighttpd|1.4.69|Server: lighttpd/1.4.69
        Tomcat||Server: Apache-Coyote/1.1
        Jetty|9.4.51|Server: Jetty(9.4.51.v20230217)
        Kestrel||Server: Kestrel
        Gunicorn|20.1.0|Server: gunicorn/20.1.0
        Uvicorn||Server: uvicorn
        Passenger|6.0.18|Server: nginx/1.18.0 + Phusion Passenger(R) 6.0.18
        Cowboy||Server: Cowboy
        Envoy||x-envoy-upstream-service-time: 12
        Traffic Server|9.1.4|Server: ATS/9.1.4
        Varnish||Via: 1.1 varnish (Varnish/7.1)
        Google Frontend||Server: gws
        Amazon S3||Server: AmazonS3
        Amazon ELB||Server: awselb/2.0
        BIG-IP||Set-Cookie: BIGipServerpool_web=1.2.0
        Cloudflare||cf-ray: 8a1b2c3d4e5f-AMS
        CloudFront||X-Amz-Cf-Id: abc==
        Fastly||X-Served-By: cache-ams21045-AMS
        Akamai||Server: AkamaiGHost
        Azure Front Door||x-azure-ref: 0abc
        Google Cloud CDN||Via: 1.1 google
        Bunny CDN||Server: BunnyCDN-DE1-1077
        KeyCDN||Server: keycdn-engine
        Sucuri||Server: Sucuri/Cloudproxy
        Imperva||Set-Cookie: incap_ses_1_2=x
        Netlify||x-nf-request-id: 01H
        Vercel||x-vercel-id: fra1::abc
        GitHub Pages||Server: GitHub.com
        PHP|8.1.2|X-Powered-By: PHP/8.1.2-1ubuntu2.14
        Java||Set-Cookie: JSESSIONID=x
        Python|3.11.2|Server: SimpleHTTP/0.6 Python/3.11.2
        Node.js||X-Powered-By: Node.js
        ASP.NET|4.0.30319|X-AspNet-Version: 4.0.30319
        Blazor||<script src="_framework/blazor.server.js"></script>
        ColdFusion||Set-Cookie: CFTOKEN=1
        Laravel||Set-Cookie: laravel_session=x
        Symfony||X-Debug-Token-Link: /_profiler/1a
        CodeIgniter||Set-Cookie: ci_session=x
        CakePHP||Set-Cookie: CAKEPHP=x
        Yii||<script src="/assets/9f3a/yii.js"></script>
        Django||<input type="hidden" name="csrfmiddlewaretoken" value="x">
        Flask||Server: Werkzeug/2.2.2 Python/3.11.2
        Ruby on Rails||<meta name="csrf-param" content="authenticity_token">
        Express||X-Powered-By: Express
        Next.js||<script id="__NEXT_DATA__" type="application/json">{}</script>
        Nuxt||<script>window.__NUXT__={}</script>
        SvelteKit||<body data-sveltekit-preload-data="hover">
        Angular|16.2.0|<app-root ng-version="16.2.0"></app-root>
        AngularJS||<html ng-app="shop">
        React|18.2.0|<script src="https://cdn.test/react-dom@18.2.0/umd/react-dom.production.min.js"></script>
        Vue.js||<div id="app" data-v-app="">
        Gatsby|5.12.4|<meta name="generator" content="Gatsby 5.12.4">
        Astro|4.0.3|<meta name="generator" content="Astro v4.0.3">
        Hugo|0.120.4|<meta name=generator content="Hugo 0.120.4">
        Jekyll|3.9.3|<meta name="generator" content="Jekyll v3.9.3">
        Hexo|6.3.0|<meta name="generator" content="Hexo 6.3.0">
        Eleventy|2.0.1|<meta name="generator" content="Eleventy v2.0.1">
        Docusaurus|3.0.1|<meta name="generator" content="Docusaurus v3.0.1">
        MkDocs|1.5.3|<meta name="generator" content="mkdocs-1.5.3, mkdocs-material-9.4.14">
        Sphinx||<script src="_static/doctools.js"></script>
        jQuery|3.7.1|<script src="https://cdn.test/jquery-3.7.1.min.js"></script>
        Bootstrap|5.3.2|<link rel=stylesheet href="https://cdn.test/npm/bootstrap@5.3.2/dist/css/bootstrap.min.css">
        Google Tag Manager||<script>j.src='https://www.googletagmanager.com/gtm.js?id='+i</script>
        Google Analytics||<script async src="https://www.googletagmanager.com/gtag/js?id=G-1"></script>
        Matomo||<script>_paq.push(['trackPageView']);</script>
        """;

    public static List<string[]> All { get; } = [.. Lines.Split('\n').Select(line => line.Split('|', 3))];
}
