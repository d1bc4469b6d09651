<?php
// Adds what a real site has beyond the example's tidy posts: a user in each role, and awkward posts.
$logins = $users = [];
foreach (['editor', 'author', 'contributor', 'subscriber'] as $role) {
	$users[$role] = wp_insert_user(['user_login' => $role, 'user_pass' => 'password', 'user_email' => "$role@example.org", 'role' => $role]);
	$logins[$role] = ['username' => $role, 'password' => WP_Application_Passwords::create_new_application_password($users[$role], ['name' => 'Tests'])[0]];
}

wp_set_current_user(1);
$pictures = get_posts(['post_type' => 'attachment', 'numberposts' => 3, 'orderby' => 'ID', 'order' => 'ASC', 'fields' => 'ids']);
$image = fn ($id) => "<img src=\"" . wp_get_attachment_url($id) . "\" alt=\"Hills\" class=\"wp-image-$id\"/>";
$paragraph = fn ($text) => "<!-- wp:paragraph -->\n<p>$text</p>\n<!-- /wp:paragraph -->";
$figures = implode("\n", array_map(fn ($id) => "<!-- wp:image {\"id\":$id} -->\n<figure class=\"wp-block-image\">{$image($id)}</figure>\n<!-- /wp:image -->", $pictures));

$posts = [];
foreach ([
	'gallery' => ['post_title' => 'A gallery', 'post_content' => "<!-- wp:gallery {\"linkTo\":\"none\"} -->\n<figure class=\"wp-block-gallery has-nested-images columns-default is-cropped\">$figures</figure>\n<!-- /wp:gallery -->"],
	'shortcode' => ['post_title' => 'Shortcodes', 'post_content' => '[gallery ids="' . implode(',', $pictures) . "\"]\n\n[caption width=\"480\"]{$image($pictures[0])} Hills at noon[/caption]"],
	'private' => ['post_title' => 'Kept back', 'post_content' => $paragraph('For the desk only.'), 'post_status' => 'private'],
	'locked' => ['post_title' => 'Under lock', 'post_content' => $paragraph('The key is under the mat.'), 'post_password' => 'sesame'],
	'untitled' => ['post_title' => '', 'post_content' => $paragraph('A thought without a title.')],
] as $name => $post) {
	$date = sprintf('2019-03-%02d 09:00:00', 20 - count($posts));
	$posts[$name] = wp_insert_post(wp_slash($post + ['post_status' => 'publish', 'post_author' => $users['author'], 'post_date' => $date]));
}

return ['version' => get_bloginfo('version'), 'logins' => $logins, 'users' => $users, 'posts' => $posts];
