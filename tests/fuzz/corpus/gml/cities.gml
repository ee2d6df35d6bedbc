Creator "a planner"
graph [
  directed 0
  node [ id 0 label "Z&#252;rich" Longitude 8.5 Latitude 47.4 ]
  node [ id 1 label "Paris [FR]" Longitude 2.35 Latitude 48.85 ]
  node [ id 2 label "hub" Longitude 4.9 Latitude 52.4 graphics [ x 1 y 2 ] ]
  node [ id 3 label "hub" Longitude -0.1 Latitude 51.5 ]
  edge [ source 0 target 1 weight 12.5 delay 3 ]
  edge [ source 1 target 2 weight 1250 delay 4 ]
  edge [ source 2 target 3 weight 0 delay 1 ]
]
