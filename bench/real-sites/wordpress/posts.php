<?php
// Installs WordPress, posts the articles with their revisions and comments, and lists what is published.
define('WP_INSTALLING', true);
$_SERVER['HTTP_HOST'] = '127.0.0.1';
require 'public/wp-load.php';
require 'public/wp-admin/includes/upgrade.php';
wp_install('Almanac', 'admin', 'admin@wordpress.test', true);
$wp_rewrite->set_permalink_structure('/%year%/%monthnum%/%day%/%postname%/');
create_initial_taxonomies();
flush_rewrite_rules(false);

foreach (json_decode(file_get_contents(getenv('ARTICLES'))) as $article) {
    $post = [
        'post_title' => $article->title,
        'post_status' => 'publish',
        'post_type' => $article->number % 40 == 39 ? 'page' : 'post',
        'post_date' => date('Y-m-d H:i:s', strtotime($article->revisions[0]->date)),
        'post_author' => username_exists($article->author) ?: wp_create_user($article->author, wp_generate_password()),
        'post_category' => [wp_create_category(ucfirst($article->section))],
        'tags_input' => $article->tags,
    ];
    foreach ($article->revisions as $revision) {
        $blocks = array_map(
            fn($part) => ($part->heading ? "<h2>$part->heading</h2>" : '') . '<p>' . implode('</p><p>', $part->paragraphs) . '</p>',
            $revision->parts);
        $post['ID'] = wp_insert_post(['post_content' => implode("\n", $blocks)] + $post);
    }
    foreach ($article->comments as $comment) {
        wp_insert_comment(['comment_post_ID' => $post['ID'], 'comment_author' => 'Reader', 'comment_content' => $comment]);
    }
}

foreach (get_posts(['post_type' => ['post', 'page'], 'numberposts' => -1]) as $post) {
    echo wp_make_link_relative(get_permalink($post)), "|/\\?(p|page_id)=$post->ID\n";
}
