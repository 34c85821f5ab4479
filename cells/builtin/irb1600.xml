<cell version="1" name="irb1600" simulation-only="on"
      description="on/off extruder, table of 600 x 600 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb1600_10_145" home="0 0 10 0 70 0"/>
  <tool tcp="0 0 220" orientation="1 0 0 0" mass="2.5" centre-of-mass="0 0 55">
    <extruder signal="doExtrude" lag="0.05"/>
  </tool>
  <table origin="950 0 150" from="-300 -300" to="300 300"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
