<cell version="1" name="irb2600" simulation-only="on"
      description="on/off extruder, table of 800 x 800 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb2600_20_165" home="0 0 10 0 70 0"/>
  <tool tcp="0 0 260" orientation="1 0 0 0" mass="6" centre-of-mass="0 0 65">
    <extruder signal="doExtrude" lag="0.05"/>
  </tool>
  <table origin="1100 0 50" from="-400 -400" to="400 400"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
