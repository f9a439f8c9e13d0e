* The problem of permits.ts: all columns, all rows, and the town's objective.
NAME          permits
OBJSENSE
    MAX
ROWS
 N  town
 L  emitted
 L  drawn
 L  hours
COLUMNS
    carbon    town      -1             emitted   -1
    water     town      -1.5           drawn     -1
    steel     town      7              emitted   3
    steel     drawn     1              hours     2
    paper     town      6              emitted   1
    paper     drawn     3              hours     1
    glass     town      14             emitted   2
    glass     drawn     2              hours     3
RHS
    RHS       hours     90
BOUNDS
 UP BOUND     carbon    120
 UP BOUND     water     120
ENDATA
