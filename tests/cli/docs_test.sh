# Runs every ```console block of the README and the docs, and the example of every command.
# In a block, "$ " starts a command, and what follows is its output; a line "..." matches any lines.
# A command whose output starts with "elab: " must fail with that message.
. tests/cli/lib.sh

root=$PWD
mkdir "$scratch/root" "$scratch/root/build" "$scratch/cases"
cp -R examples docs "$scratch/root"
ln -s "$ELAB" "$scratch/root/build/elab"
cd "$scratch/root" || exit 1

# Writes each command to FOLDER/N.sh and its output to FOLDER/N.out.
split_blocks() {
    awk -v folder="$2" '
        /^```/ { inside = /^```console/; continued = 0; next }
        !inside { next }
        continued { print > (name ".sh"); continued = /[\\|]$/; next }
        /^\$ / {
            close(name ".sh"); close(name ".out")
            name = sprintf("%s/%04d", folder, NR)
            print substr($0, 3) > (name ".sh"); printf "" > (name ".out")
            continued = /[\\|]$/
            next
        }
        { print > (name ".out") }' "$1"
}

# matches WANTED GOT
matches() {
    awk '
        function fits(w, g) {
            for (; w <= wants && want[w] != "..."; w++)
                if (g > gots || got[g++] "" != want[w] "") return 0
            if (w > wants) return g > gots
            for (; g <= gots + 1; g++) if (fits(w + 1, g)) return 1
            return 0
        }
        FILENAME == ARGV[1] { want[++wants] = $0; next }
        { got[++gots] = $0 }
        END { exit !fits(1, 1) }' "$1" "$2"
}

for page in "$root"/README.md "$root"/docs/*.md; do
    rm -f "$scratch"/cases/*
    split_blocks "$page" "$scratch/cases"
    for command in "$scratch"/cases/*.sh; do
        [ -f "$command" ] || continue
        wanted=${command%.sh}.out
        capture sh "$command"
        if head -n 1 "$wanted" | grep -q '^elab: '; then
            [ "$status" != 0 ] && matches "$wanted" "$scratch.err"
        else
            [ "$status" = 0 ] && matches "$wanted" "$scratch.out"
        fi && pass || report "${page#"$root"/}: $(cat "$command")
  wanted: $(cat "$wanted")"
    done
done

for name in $(elab --help | sed -n '/^Options/q; 7,$s/^  \([a-z][a-z-]*\) .*/\1/p'); do
    example=$(elab "$name" --help | sed -n '/^Example:/{n;p;}')
    case $example in
    *"elab $name"*) succeeds sh -c "$example" ;;
    *) flunk "$name has no example of its own" ;;
    esac
done

cd "$root" && finish
