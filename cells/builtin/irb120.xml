<cell version="1" name="irb120" simulation-only="on"
      description="on/off extruder, table of 240 x 240 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb120_3_058" home="0 -10 0 0 80 0"/>
  <tool tcp="0 0 120" orientation="1 0 0 0" mass="0.8" centre-of-mass="0 0 30">
    <extruder signal="doExtrude" lag="0.05"/>
  </tool>
  <table origin="350 0 150" from="-120 -120" to="120 120"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
