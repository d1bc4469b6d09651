<?php
// Leaves the site with the example's pictures, the records in $given, and a newest post that the author cannot see.
global $wpdb;
foreach (get_posts(['post_type' => 'attachment', 'author' => $author, 'numberposts' => -1]) as $picture) {
	wp_delete_attachment($picture->ID, true);
}
$wpdb->query("DELETE FROM $wpdb->posts WHERE post_type IN ('post', 'revision')");
$wpdb->query("DELETE FROM $wpdb->comments");
$wpdb->query("DELETE FROM $wpdb->term_relationships");
foreach (get_terms(['taxonomy' => 'post_tag', 'hide_empty' => false]) as $tag) wp_delete_term($tag->term_id, 'post_tag');

wp_set_current_user($author);
foreach ($given as ['model' => $model, 'fields' => $fields]) {
	$request = new WP_REST_Request('POST', "/wp/v2/$model");
	$request->set_body_params($fields);
	$response = rest_do_request($request);
	if ($response->is_error()) throw new Exception($response->as_error()->get_error_message());
}
wp_insert_post(['post_title' => 'Notes', 'post_author' => 1]);
