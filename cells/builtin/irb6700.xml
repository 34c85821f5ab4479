<cell version="1" name="irb6700" simulation-only="on"
      description="on/off extruder, table of 1200 x 1200 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb6700_200_260" home="0 0 10 0 70 0"/>
  <tool tcp="0 0 400" orientation="1 0 0 0" mass="45" centre-of-mass="0 0 100">
    <extruder signal="doExtrude" lag="0.05"/>
  </tool>
  <table origin="1700 0 400" from="-600 -600" to="600 600"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
