<?php
define('DB_NAME', 'wordpress');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:' . dirname(__DIR__) . '/mariadb.sock');
define('WP_HOME', 'http://127.0.0.1');
define('WP_SITEURL', WP_HOME);
$table_prefix = 'wp_';

// The site asks nothing of any host, itself included, so that the log holds the crawl's requests alone.
define('DISABLE_WP_CRON', true);
$wp_filter['pre_http_request'][10][] = ['function' => fn() => new WP_Error('offline'), 'accepted_args' => 0];
function wp_new_blog_notification() {}

if (getenv('PLAIN_PERMALINKS')) {
    $wp_filter['pre_option_permalink_structure'][10][] = ['function' => fn() => '', 'accepted_args' => 0];
}

require_once ABSPATH . 'wp-settings.php';
