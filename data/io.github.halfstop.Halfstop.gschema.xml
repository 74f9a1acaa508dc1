<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="halfstop">
  <schema id="io.github.halfstop.Halfstop" path="/io/github/halfstop/Halfstop/">
    <key name="display" type="s">
      <choices><choice value="srgb"/><choice value="rec1886"/><choice value="p3"/><choice value="p3-d65"/></choices>
      <default>'srgb'</default>
      <summary>The kind of display that pictures are encoded for</summary>
    </key>
    <key name="crop" type="b">
      <default>false</default>
      <summary>Show only the display window</summary>
    </key>
    <key name="outlines" type="b">
      <default>true</default>
      <summary>Outline the display and data windows</summary>
    </key>
    <key name="loop" type="b">
      <default>true</default>
      <summary>Play round and round</summary>
    </key>
    <key name="keep-time" type="b">
      <default>true</default>
      <summary>Drop frames to keep time, rather than show every frame</summary>
    </key>
    <key name="jump-to-newest" type="b">
      <default>false</default>
      <summary>Go to each new frame as it lands</summary>
    </key>
    <key name="cache-megabytes" type="u">
      <default>0</default>
      <summary>Memory for frames, in megabytes; 0 for a quarter of the machine’s</summary>
    </key>
    <key name="budget-near" type="d">
      <range min="-20" max="0"/>
      <default>-1.0</default>
      <summary>The depth budget’s nearest parallax, in per cent of width</summary>
    </key>
    <key name="budget-far" type="d">
      <range min="0" max="20"/>
      <default>2.0</default>
      <summary>The depth budget’s farthest parallax, in per cent of width</summary>
    </key>
    <key name="show-inspector" type="b">
      <default>true</default>
      <summary>Show the inspector</summary>
    </key>
    <key name="side-by-side-attributes" type="b">
      <default>true</default>
      <summary>Show the other eye’s or clip’s attributes in a second column</summary>
    </key>
    <key name="inspector-width" type="i">
      <default>400</default>
      <summary>Width of the inspector</summary>
    </key>
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <default>720</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
  </schema>
</schemalist>
