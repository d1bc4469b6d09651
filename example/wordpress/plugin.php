<?php
// A custom type, and an order for posts, as a site's own plugin would add them.
add_action('init', function () {
	register_post_type('route', ['public' => true, 'show_in_rest' => true, 'rest_base' => 'routes']);
	add_post_type_support('post', 'page-attributes');
	// The REST API has menu_order for pages, but never for posts.
	register_rest_field('post', 'menu_order', [
		'schema' => ['type' => 'integer'],
		'get_callback' => fn ($post) => get_post($post['id'])->menu_order,
		'update_callback' => fn ($order, $post) => wp_update_post(['ID' => $post->ID, 'menu_order' => $order], true),
	]);
});
