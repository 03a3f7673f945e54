project('consumer', 'c')
executable('degree', 'degree.c', dependencies: dependency('ksync'))
