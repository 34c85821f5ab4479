<cell version="1" name="irb6700" simulation-only="on"
      description="on/off extruder, table of 1600 x 1000 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb6700_155_285" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 400" orientation="1 0 0 0" mass="45" centre-of-mass="0 0 100">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 400" to="0 0 266" diameters="1 36"/>
    <cylinder name="extruder" from="0 0 266" to="0 0 0" diameter="110"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="2000 0 600" orientation="0.7071068 0 0 0.7071068" from="-800 -500" to="800 500"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
