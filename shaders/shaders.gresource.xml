<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/shaders">
    <file>filter.glsl</file>
    <file>guards.glsl</file>
    <file>look.glsl</file>
    <file>mix.frag</file>
    <file>picture.frag</file>
    <file>quad.vert</file>
    <file>tables.glsl</file>
  </gresource>
</gresources>
