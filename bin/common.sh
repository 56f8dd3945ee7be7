# shellcheck shell=sh
# Shared by the scripts in this folder, which set $root to the repository and then source it.

fail() {
    printf 'pyrope: %s\n' "$1" >&2
    exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || fail "can't find $java; install JDK 17 or later, or set JAVA_HOME to one"

# is_stale MODULE JAR. Folders count as well as files, so that a deleted source is noticed.
is_stale() (
    cd "$root" || exit
    [ -f "$2" ] || exit 0
    module=$1 jar=$2
    set --
    for source in pom.xml */pom.xml */src/main addons/*/pom.xml addons/*/src/main; do
        case $source in
            "$module"/*) ;;
            jmh/* | examples/*) continue ;;
        esac
        [ ! -e "$source" ] || set -- "$@" "$source"
    done
    [ $# -gt 0 ] && [ -n "$(find "$@" -newer "$jar")" ]
)

# build_if_stale MODULE JAR, with JAR relative to the repository. Leaves standard input and output alone.
build_if_stale() {
    is_stale "$1" "$2" || return 0
    command -v mvn >/dev/null || fail "$2 must be built, which needs Maven (mvn)"
    mkdir -p "$root/target" 2>/dev/null && [ -w "$root/target" ] || fail "$2 must be built, but $root is not writable"
    (
        cd "$root" || exit
        # Of several scripts started together, one builds and the others wait for it.
        if command -v flock >/dev/null; then flock 9; fi
        is_stale "$1" "$2" || exit 0
        printf 'pyrope: building %s\n' "$2" >&2
        export MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}"
        mvn --batch-mode --quiet -Dquick -Dmaven.test.skip --projects "$1" --also-make package \
            </dev/null >target/build.log 2>&1 9>&- && exit 0
        tail -n 30 target/build.log >&2
        fail "the build failed; its output is in $root/target/build.log"
    ) 9>"$root/target/build.lock" || exit 1
}
