<cell version="1" name="irb4600" simulation-only="on"
      description="on/off extruder, table of 1000 x 1000 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb4600_60_205" home="0 0 10 0 70 0"/>
  <tool tcp="0 0 320" orientation="1 0 0 0" mass="20" centre-of-mass="0 0 80">
    <extruder signal="doExtrude" lag="0.05"/>
  </tool>
  <table origin="1350 0 50" from="-500 -500" to="500 500"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
