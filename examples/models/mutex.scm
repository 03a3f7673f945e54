/* Two clients share a lock. The server reads both their channels, which become one mailbox.
   Degree 1, and the bad state, both clients inside, is not reachable. */
scm mutex :

nb_channels = 4 ;

parameters :
real acquire ;
real grant ;
real deny ;
real release ;

automaton alice :
initial : 0
state 0 :
to 1 : when true , 0 ! acquire ;
state 1 :
to 2 : when true , 1 ? grant ;
to 0 : when true , 1 ? deny ;
state 2 : // inside
to 0 : when true , 0 ! release ;

automaton bob :
initial : 0
state 0 :
to 1 : when true , 2 ! acquire ;
state 1 :
to 2 : when true , 3 ? grant ;
to 0 : when true , 3 ? deny ;
state 2 : // inside
to 0 : when true , 2 ! release ;

automaton server :
initial : 0
state 0 : // free
to 10 : when true , 0 ? acquire ;
to 20 : when true , 2 ? acquire ;
state 10 :
to 11 : when true , 1 ! grant ;
state 11 : // alice holds the lock
to 0 : when true , 0 ? release ;
to 12 : when true , 2 ? acquire ;
state 12 :
to 11 : when true , 3 ! deny ;
state 20 :
to 21 : when true , 3 ! grant ;
state 21 : // bob holds the lock
to 0 : when true , 2 ? release ;
to 22 : when true , 0 ? acquire ;
state 22 :
to 21 : when true , 1 ! deny ;

bad_states :
(automaton alice : in 2 : true automaton bob : in 2 : true)
