<?php
// What a bookshop's own plugin would add: meta keys, a taxonomy, and fields whose names the kit also uses.
add_action('init', function () {
	register_post_meta('post', 'isbn', ['type' => 'string', 'single' => true, 'show_in_rest' => true]);
	register_post_meta('post', 'stock', ['type' => 'integer', 'single' => true, 'show_in_rest' => true]);
	register_taxonomy('genre', 'post', ['public' => true, 'show_in_rest' => true, 'rest_base' => 'genres']);
	register_post_type('book', ['public' => true, 'show_in_rest' => true, 'rest_base' => 'books', 'map_meta_cap' => true]);
	foreach (['image', 'count', 'blurbHtml'] as $name) {
		register_rest_field('book', $name, [
			'schema' => ['type' => 'string'],
			'get_callback' => fn ($book) => get_post_meta($book['id'], $name, true),
			'update_callback' => fn ($value, $book) => update_post_meta($book->ID, $name, $value),
		]);
	}
});
