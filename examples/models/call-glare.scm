/* Either exchange may seize a shared line. If both do so at once, each takes the other's
   seizure for an answer, and both believe that they own the line: the bad state. Degree 2. */
scm glare :

nb_channels = 2 ;

parameters :
real seize ;
real proceed ;

automaton north :
initial : 0
state 0 : // idle
to 1 : when true , 0 ! seize ;
to 3 : when true , 1 ? seize ;
state 1 :
to 2 : when true , 1 ? proceed ;
to 2 : when true , 1 ? seize ;
state 2 : // owns the line
state 3 :
to 4 : when true , 0 ! proceed ;
state 4 : // is called

automaton south :
initial : 0
state 0 : // idle
to 1 : when true , 1 ! seize ;
to 3 : when true , 0 ? seize ;
state 1 :
to 2 : when true , 0 ? proceed ;
to 2 : when true , 0 ? seize ;
state 2 : // owns the line
state 3 :
to 4 : when true , 1 ! proceed ;
state 4 : // is called

bad_states :
(automaton north : in 2 : true automaton south : in 2 : true)
