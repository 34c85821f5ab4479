<?xml version="1.0"?>
<!-- No real machine: a six-axis arm laid out as ABB's are. Metres and radians. -->
<robot name="invented_arm">
  <link name="base_link"/>
  <link name="link_1"/>
  <link name="link_2"/>
  <link name="link_3"/>
  <link name="link_4"/>
  <link name="link_5"/>
  <link name="link_6"/>
  <link name="tool0"/>
  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="link_1"/>
    <origin xyz="0 0 0.2"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="3" effort="0"/>
  </joint>
  <joint name="joint_2" type="revolute">
    <parent link="link_1"/>
    <child link="link_2"/>
    <origin xyz="0.12 0 0.25"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.5" upper="2" velocity="2.5" effort="0"/>
  </joint>
  <joint name="joint_3" type="revolute">
    <parent link="link_2"/>
    <child link="link_3"/>
    <origin xyz="0 0 0.65"/>
    <axis xyz="0 1 0"/>
    <limit lower="-3.5" upper="1.2" velocity="3" effort="0"/>
  </joint>
  <joint name="joint_4" type="revolute">
    <parent link="link_3"/>
    <child link="link_4"/>
    <origin xyz="0.2 0 0.08"/>
    <axis xyz="1 0 0"/>
    <limit lower="-3.5" upper="3.5" velocity="6" effort="0"/>
  </joint>
  <joint name="joint_5" type="revolute">
    <parent link="link_4"/>
    <child link="link_5"/>
    <origin xyz="0.44 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.1" upper="2.1" velocity="6" effort="0"/>
  </joint>
  <joint name="joint_6" type="revolute">
    <parent link="link_5"/>
    <child link="link_6"/>
    <origin xyz="0.09 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-7" upper="7" velocity="8" effort="0"/>
  </joint>
  <joint name="flange" type="fixed">
    <parent link="link_6"/>
    <child link="tool0"/>
    <origin rpy="0 1.5707963268 0"/>
  </joint>
</robot>
