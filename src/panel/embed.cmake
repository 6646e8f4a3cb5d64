# cmake -DPANELS=folder -DOUTPUT=file.c -P embed.cmake: writes the arrays that builtin.h declares.
cmake_policy(SET CMP0007 NEW)

# Sets `aliases` to the file's, as the items of a C array. They are here so that a name is found with no parsing.
function(read_aliases path)
    file(READ ${path} text)
    string(JSON list ERROR_VARIABLE absent GET "${text}" aliases)
    string(REGEX MATCHALL "\"[^\"]*\"" list "${list}")
    list(APPEND list NULL)
    list(JOIN list ", " list)
    set(aliases "${list}" PARENT_SCOPE)
endfunction()

# Each further argument is the pattern of one shelf.
function(embed array)
    string(APPEND source "const BuiltinFile ${array}[] = {\n")
    set(shelf 0)
    foreach(pattern IN LISTS ARGN)
        file(GLOB paths ${PANELS}/${pattern})
        list(SORT paths COMPARE NATURAL)
        foreach(path IN LISTS paths)
            get_filename_component(name ${path} NAME_WLE)
            read_aliases(${path})
            file(SIZE ${path} size)
            file(READ ${path} bytes HEX)
            string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
            string(APPEND source
                "    {\"${name}\", (const char *const[]){${aliases}}, ${shelf}, \"${bytes}\", ${size}},\n")
        endforeach()
        math(EXPR shelf "${shelf} + 1")
    endforeach()
    set(source "${source}    {NULL, NULL, 0, NULL, 0},\n};\n" PARENT_SCOPE)
endfunction()

set(source "#include \"panel/builtin.h\"\n")
# The start of a name selects from the first shelf that has it, so a later shelf never takes one from an earlier.
embed(builtin_panels *.json parts/*.json monitors/*.json linux/*.json)
embed(builtin_bases bases/*.json)
embed(builtin_mappings standard/lvds-mappings.json)
file(WRITE ${OUTPUT} "${source}")
