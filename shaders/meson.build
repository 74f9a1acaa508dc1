# The renderer calls hs_shaders_get_resource(), so the linker keeps this in a static library.
shader_resources = gnome.compile_resources('shader-resources', 'shaders.gresource.xml', c_name: 'hs_shaders')
shader_include = include_directories('.')
