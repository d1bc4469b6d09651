<?php
// A custom type, and an order for posts, as a site's own plugin would add them.
add_action('init', function () {
	register_post_type('route', ['public' => true, 'show_in_rest' => true, 'rest_base' => 'routes']);
	add_post_type_support('post', 'page-attributes');
});
