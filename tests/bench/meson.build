executable('scaling', 'scaling.c', dependencies: ksync_dep, build_by_default: false)
