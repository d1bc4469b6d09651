<?php
// Fills a new site from $seed.
wp_set_current_user(1);
update_option('blogname', 'Field Notes');
update_option('timezone_string', 'Asia/Tokyo');
wp_update_user(['ID' => 1, 'display_name' => 'Field Notes desk']);
wp_delete_post(1, true);

$pictures = [];
foreach ($seed['pictures'] as $index => $picture) {
	$file = wp_upload_bits("hills-$index.png", null, base64_decode($picture));
	$pictures[] = wp_insert_attachment(['post_title' => "Hills $index", 'post_mime_type' => 'image/png'], $file['file']);
}

$categories = [];
wp_defer_term_counting(true);
foreach ($seed['posts'] as $index => $post) {
	$categories[$post['category']] ??= wp_insert_term($post['category'], 'category')['term_id'];
	wp_insert_post(wp_slash([
		'post_title' => $post['title'],
		'post_content' => $post['content'],
		'post_date' => $post['date'],
		'post_status' => $post['status'],
		'menu_order' => $index * 100,
		'post_category' => [$categories[$post['category']]],
		'meta_input' => isset($post['picture']) ? ['_thumbnail_id' => $pictures[$post['picture']]] : [],
	]));
}
wp_defer_term_counting(false);
