<?php
// What the site holds, ids aside. A slug is left out: it records the title at the moment of publishing.
$picture = fn ($id) => $id ? [get_post($id)->post_title, get_post($id)->post_excerpt, md5_file(get_attached_file($id))] : null;
$sorted = function ($list) {
	sort($list);
	return $list;
};
$key = fn ($post) => get_post_meta($post->ID, 'isbn', true);
$all = fn ($query) => get_posts($query + ['numberposts' => -1]);

return [
	'posts' => $sorted(array_map(fn ($post) => [
		'key' => $key($post),
		'author' => $post->post_author,
		'status' => $post->post_status,
		// A quotation mark means the same in either spelling.
		'title' => str_replace('&quot;', '"', $post->post_title),
		'content' => $post->post_content,
		'excerpt' => $post->post_excerpt,
		'date' => $key($post) ? [$post->post_date, $post->post_date_gmt] : null,
		'stock' => (int) get_post_meta($post->ID, 'stock', true),
		'tags' => $sorted(wp_get_post_tags($post->ID, ['fields' => 'names'])),
		'picture' => $picture(get_post_thumbnail_id($post)),
		'comments' => $sorted(array_column(get_comments(['post_id' => $post->ID]), 'comment_content')),
	], $all(['post_status' => 'any']))),
	'trash' => $sorted(array_map($key, $all(['post_status' => 'trash']))),
	'tags' => get_terms(['taxonomy' => 'post_tag', 'hide_empty' => false, 'fields' => 'names']),
	'pictures' => $sorted(array_map($picture, $all(['post_type' => 'attachment', 'author' => $author, 'fields' => 'ids']))),
];
