# Bash completion for vpanel. The commands, options and panels come from the program itself.
_vpanel() {
    local program=${1/#\~\//$HOME/} current=$2 previous=$3 words=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$program" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')"
    elif [[ $current == -* ]]; then
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\).*/\2/p')
    elif [[ $previous == --panel || $previous == panels ]]; then
        words=$("$program" panels --all 2>/dev/null | cut -d' ' -f1)" auto vga"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _vpanel vpanel
