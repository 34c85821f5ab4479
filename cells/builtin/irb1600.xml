<cell version="1" name="irb1600" simulation-only="on"
      description="on/off extruder, table of 800 x 500 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb1600_10_145" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 220" orientation="1 0 0 0" mass="2.5" centre-of-mass="0 0 55">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 220" to="0 0 146" diameters="1 20"/>
    <cylinder name="extruder" from="0 0 146" to="0 0 0" diameter="60"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="750 0 550" orientation="0.7071068 0 0 0.7071068" from="-400 -250" to="400 250"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
