<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="halfstop">
  <schema id="io.github.halfstop.Halfstop" path="/io/github/halfstop/Halfstop/">
    <key name="display" type="s">
      <choices><choice value="srgb"/><choice value="rec1886"/><choice value="p3"/><choice value="p3-d65"/></choices>
      <default>'srgb'</default>
      <summary>The kind of display that pictures are encoded for</summary>
    </key>
    <key name="use-look" type="b">
      <default>true</default>
      <summary>Show the CDL, the LUT, the gamut compression and the config’s look</summary>
    </key>
    <key name="gamut-compress" type="b">
      <default>false</default>
      <summary>Apply the ACES reference gamut compression</summary>
    </key>
    <key name="cdl" type="((ddd)(ddd)(ddd)d)">
      <default>((1, 1, 1), (0, 0, 0), (1, 1, 1), 1)</default>
      <summary>The CDL’s slope, offset, power and saturation</summary>
    </key>
    <key name="cdl-file" type="ay">
      <default>b''</default>
      <summary>The file that the CDL came from</summary>
    </key>
    <key name="cdl-id" type="s">
      <default>''</default>
      <summary>The id of the correction in that file</summary>
    </key>
    <key name="cdl-index" type="u">
      <default>0</default>
      <summary>The place of that correction, from 0, where ids do not tell</summary>
    </key>
    <key name="cdl-edited" type="b">
      <default>false</default>
      <summary>Whether the CDL’s numbers differ from the file’s</summary>
    </key>
    <key name="lut-file" type="ay">
      <default>b''</default>
      <summary>The LUT</summary>
    </key>
    <key name="lut-space" type="s">
      <default>'acescct'</default>
      <summary>What the LUT expects, named as for --lut-space</summary>
    </key>
    <key name="lut-role" type="s">
      <default>'look'</default>
      <summary>Whether the LUT goes before the view (look) or in its place (display)</summary>
    </key>
    <key name="ocio-config" type="ay">
      <default>b''</default>
      <summary>The OpenColorIO config; empty for that of $OCIO</summary>
    </key>
    <key name="ocio-display" type="s">
      <default>''</default>
      <summary>The config’s display</summary>
    </key>
    <key name="ocio-view" type="s">
      <default>''</default>
      <summary>The config’s view; empty for none</summary>
    </key>
    <key name="ocio-look" type="s">
      <default>''</default>
      <summary>The config’s look; empty for none</summary>
    </key>
    <key name="aces-output" type="s">
      <default>''</default>
      <summary>The ACES 2.0 output transform; empty for none</summary>
    </key>
    <key name="crop" type="b">
      <default>false</default>
      <summary>Show only the display window</summary>
    </key>
    <key name="outlines" type="b">
      <default>true</default>
      <summary>Outline the display and data windows</summary>
    </key>
    <key name="false-color" type="b">
      <default>false</default>
      <summary>Show exposure as false colour</summary>
    </key>
    <key name="clipping" type="b">
      <default>false</default>
      <summary>Mark clipped pixels</summary>
    </key>
    <key name="faults" type="b">
      <default>false</default>
      <summary>Mark NaN, infinite and negative pixels</summary>
    </key>
    <key name="peaking" type="b">
      <default>false</default>
      <summary>Mark what is in focus</summary>
    </key>
    <key name="peaking-sensitivity" type="d">
      <range min="0" max="1"/>
      <default>0.5</default>
      <summary>How readily peaking marks an edge</summary>
    </key>
    <key name="loupe" type="b">
      <default>false</default>
      <summary>Show the pixels under the pointer at 1:1</summary>
    </key>
    <key name="guides" type="b">
      <default>false</default>
      <summary>Show the frame for another aspect ratio</summary>
    </key>
    <key name="guide-ratio" type="d">
      <range min="0.1" max="10"/>
      <default>2.39</default>
      <summary>That aspect ratio</summary>
    </key>
    <key name="guide-mask" type="b">
      <default>false</default>
      <summary>Darken what lies outside that frame, rather than outline it</summary>
    </key>
    <key name="safe-areas" type="b">
      <default>false</default>
      <summary>Outline the action and title safe areas</summary>
    </key>
    <key name="center-mark" type="b">
      <default>false</default>
      <summary>Mark the centre of the frame</summary>
    </key>
    <key name="thirds" type="b">
      <default>false</default>
      <summary>Divide the frame into thirds</summary>
    </key>
    <key name="pinned-attributes" type="as">
      <default>[]</default>
      <summary>The attributes whose values are shown over the picture</summary>
    </key>
    <key name="desqueeze" type="d">
      <range min="0" max="10"/>
      <default>0.0</default>
      <summary>The pixel aspect ratio to show; 0 for each file’s own</summary>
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
    <key name="scope" type="s">
      <choices><choice value="waveform"/><choice value="parade"/><choice value="histogram"/><choice value="vectorscope"/><choice value="all"/></choices>
      <default>'waveform'</default>
      <summary>The scope on the Scopes page</summary>
    </key>
    <key name="scope-scale" type="s">
      <choices><choice value="stops"/><choice value="display"/></choices>
      <default>'stops'</default>
      <summary>Whether the scopes measure the scene in stops, or display values</summary>
    </key>
    <key name="show-scopes" type="b">
      <default>false</default>
      <summary>Open the inspector at the Scopes page</summary>
    </key>
    <key name="still-format" type="s">
      <choices><choice value="png"/><choice value="jpg"/><choice value="tif"/></choices>
      <default>'png'</default>
      <summary>The format of exported stills</summary>
    </key>
    <key name="still-size" type="s">
      <default>'full'</default>
      <summary>The size of stills: full, 50%, 1920, x1080 or 1920x1080</summary>
    </key>
    <key name="still-burn-ins" type="s">
      <default>''</default>
      <summary>What is written on stills: name, frame, timecode, view and attributes, with commas between them</summary>
    </key>
    <key name="show-inspector" type="b">
      <default>true</default>
      <summary>Show the inspector</summary>
    </key>
    <key name="side-by-side-attributes" type="b">
      <default>true</default>
      <summary>Show the other eye’s or clip’s attributes in a second column</summary>
    </key>
    <key name="show-clips" type="b">
      <default>true</default>
      <summary>Show the list of clips when there are several</summary>
    </key>
    <key name="inspector-page" type="s">
      <default>'attributes'</default>
      <summary>The page that the inspector opens at</summary>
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
