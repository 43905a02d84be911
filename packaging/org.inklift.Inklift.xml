<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-inklift-project">
    <comment>Inklift project</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.inklift.Inklift"/>
    <glob pattern="*.inklift"/>
  </mime-type>
</mime-info>
