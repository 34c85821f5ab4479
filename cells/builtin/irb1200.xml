<cell version="1" name="irb1200" simulation-only="on"
      description="on/off extruder, table of 400 x 300 mm">
  <!-- The tool and table are invented. Put in your own, then remove simulation-only.
       Units are mm, degrees, seconds and kg. docs/cells.md lists every attribute. -->
  <arm model="irb1200_5_090" home="0 -20 -10 0 90 0"/>
  <tool tcp="0 0 160" orientation="1 0 0 0" mass="1.5" centre-of-mass="0 0 40">
    <extruder signal="doExtrude" lag="0.05"/>
    <cone name="nozzle" from="0 0 160" to="0 0 106" diameters="1 15"/>
    <cylinder name="extruder" from="0 0 106" to="0 0 0" diameter="40"/>
  </tool>
  <!-- The table's x runs across the front of the arm, so a wing tilts the tool sideways,
       away from the wrist singularity. -->
  <table origin="500 0 420" orientation="0.7071068 0 0 0.7071068" from="-200 -150" to="200 150"/>
  <fixtures floor="0"/>
  <controller robotware="any" switching="TriggL" module-moves="5000" folder="HOME:"/>
</cell>
