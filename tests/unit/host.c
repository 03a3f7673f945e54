/* The limits of the machine, read from a made-up tree of control groups. */
#include <sys/stat.h>
#include <unistd.h>

#include "support/host.h"
#include "support/testing.h"

static const struct {
    const char *path, *limit; /* a folder has no limit */
} TREE[] = {
    {"a"},
    {"a/memory.max", "700\n"},
    {"a/b"},
    {"a/b/memory.max", "max\n"},
    {"a/b/memory.high", "max\n"},
    {"a/e"},
    {"a/e/memory.high", "600\n"},
    {"a/e/f"},
    {"a/e/f/memory.high", "650\n"},
    {"a/g"},
    {"a/g/memory.high", "800\n"},
    {"memory"},
    {"memory/memory.limit_in_bytes", "900\n"},
    {"memory/c"},
    {"memory/c/memory.limit_in_bytes", "500\n"},
    {"memory/c/d"},
    {"memory/c/d/memory.limit_in_bytes", "9223372036854771712\n"},
};

TEST(a_limit_on_any_ancestor_binds) {
    char mount[] = "/tmp/ksync-XXXXXX";
    REQUIRE(mkdtemp(mount) && chdir(mount) == 0);
    for (size_t i = 0; i < COUNT_OF(TREE); i++) {
        FILE *file = TREE[i].limit ? fopen(TREE[i].path, "w") : NULL;
        REQUIRE(file ? fputs(TREE[i].limit, file) >= 0 && fclose(file) == 0
                     : mkdir(TREE[i].path, S_IRWXU) == 0);
    }
    assert_int_equal(ksync__control_group_memory(mount, "0::/a/b\n", 1000), 700);
    assert_int_equal(ksync__control_group_memory(mount, "0::/a/e\n", 1000), 600);
    assert_int_equal(ksync__control_group_memory(mount, "0::/a/e/f\n", 1000), 600);
    assert_int_equal(ksync__control_group_memory(mount, "0::/a/g\n", 1000), 700);
    assert_int_equal(
        ksync__control_group_memory(mount, "5:cpu:/x\n4:blkio,memory:/c/d\n0::/\n", 1000), 500);
    assert_int_equal(ksync__control_group_memory(mount, "4:memory:/elsewhere\n3:cpu:/c", 1000),
                     900);
    assert_int_equal(ksync__control_group_memory(mount, "", 1000), 1000);
    for (size_t i = COUNT_OF(TREE); i--;)
        REQUIRE(remove(TREE[i].path) == 0);
    REQUIRE(remove(mount) == 0);
}

RUN_TESTS(CASE(a_limit_on_any_ancestor_binds))
