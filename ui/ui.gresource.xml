<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/halfstop/Halfstop">
    <file>add-dialog.ui</file>
    <file>batch-dialog.ui</file>
    <file>batch-history.ui</file>
    <file>batch-row.ui</file>
    <file>canvas.ui</file>
    <file>check-list.ui</file>
    <file>check-page.ui</file>
    <file>clip-row.ui</file>
    <file>compare-page.ui</file>
    <file>difference-panel.ui</file>
    <file>inspector.ui</file>
    <file>look-page.ui</file>
    <file>pair-menu.ui</file>
    <file>preferences.ui</file>
    <file>raw-page.ui</file>
    <file>rig-panel.ui</file>
    <file>output-dialog.ui</file>
    <file>scopes-page.ui</file>
    <file>shortcuts.ui</file>
    <file>style.css</file>
    <file>transport.ui</file>
    <file>viewer.ui</file>
    <file>window.ui</file>
    <file alias="icons/scalable/apps/io.github.halfstop.Halfstop.svg">io.github.halfstop.Halfstop.svg</file>
  </gresource>
</gresources>
