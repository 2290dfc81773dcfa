# The library, installing, and the files of a release.

PREFIX ?= /usr/local
OBJCOPY ?= objcopy
STRIP ?= strip
VERSION := $(shell sed -n 's/.*ELAB_RELEASE "\(.*\)"/\1/p' src/io/version.h)
RELEASE := elab-$(VERSION)
ROOT = $(DESTDIR)$(PREFIX)

.PHONY: library install uninstall release-binary dist

# The command itself needs no binutils beyond the linker.
all: $(if $(shell command -v $(OBJCOPY)),library)

library: $(BUILD)/libelab.a

# One object in which all names but elab_* are local, so that none can clash with a program's.
# The thunks are the compiler's own, on 32-bit x86, and must stay shared.
$(BUILD)/libelab.a: $(filter $(BUILD)/src/io/library/%,$(OBJECTS)) $(BUILD)/internal.a
	$(CC) $(filter -m%,$(CFLAGS)) -r -nostdlib -o $(BUILD)/elab.o $^
	$(OBJCOPY) -w -G 'elab_*' -G '__x86.get_pc_thunk.*' $(BUILD)/elab.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/elab.o

$(BUILD)/manual: $(BUILD)/src/io/manual/main.o $(BUILD)/internal.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

MANUAL_PAGES := $(BUILD)/elab.man $(BUILD)/elab.bash $(BUILD)/elab.zsh

$(MANUAL_PAGES): $(BUILD)/elab.%: $(BUILD)/manual
	$(BUILD)/manual $* >$@

INSTALLED := bin/elab lib/libelab.a include/elab.h lib/pkgconfig/elab.pc share/man/man1/elab.1 \
	share/bash-completion/completions/elab share/zsh/site-functions/_elab

install: $(BUILD)/elab $(BUILD)/libelab.a $(MANUAL_PAGES)
	umask 022 && for file in $(INSTALLED) share/doc/elab/README.md; do \
		mkdir -p '$(ROOT)'/"$${file%/*}" || exit; done
	install -m 755 $(BUILD)/elab '$(ROOT)/bin/elab'
	install -m 644 $(BUILD)/libelab.a '$(ROOT)/lib/libelab.a'
	install -m 644 src/elab.h '$(ROOT)/include/elab.h'
	install -m 644 $(BUILD)/elab.man '$(ROOT)/share/man/man1/elab.1'
	install -m 644 $(BUILD)/elab.bash '$(ROOT)/share/bash-completion/completions/elab'
	install -m 644 $(BUILD)/elab.zsh '$(ROOT)/share/zsh/site-functions/_elab'
	printf '%s\n' 'prefix=$(PREFIX)' 'Name: elab' 'Description: Symbolic circuit analysis' \
		'Version: $(VERSION)' 'Cflags: -I"$${prefix}/include"' \
		'Libs: -L"$${prefix}/lib" -lelab $(LIBRARIES)' >'$(ROOT)/lib/pkgconfig/elab.pc'
	cp -R README.md docs examples '$(ROOT)/share/doc/elab'
	chmod -R a+rX '$(ROOT)/lib/pkgconfig/elab.pc' '$(ROOT)/share/doc/elab'

uninstall:
	for file in $(INSTALLED); do rm -f '$(ROOT)'/"$$file"; done
	rm -rf '$(ROOT)/share/doc/elab'

# Errors jump by longjmp, so nothing reads the tables for unwinding the stack.
release-binary:
	rm -rf $(BUILD)/release
	compiler='$(RELEASE_CC)' && \
	$(MAKE) static BUILD=$(BUILD)/release \
		CC="$${compiler:-$$(CC='$(CC)' sh tools/find-musl.sh $(BUILD)/musl)}" \
		CFLAGS='$(CFLAGS) -fno-pie -fno-asynchronous-unwind-tables'

# Outside a git checkout, as in an unpacked archive, every file of the project's folders goes in.
dist: release-binary
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/$(RELEASE)
	{ git ls-files --error-unmatch . 2>/dev/null || \
		find Makefile README.md .clang-* .gitignore .ci docs examples src tests tools -type f; } | \
		tar -cf - -T - | tar -xf - -C $(BUILD)/dist/$(RELEASE)
	$(STRIP) -o $(BUILD)/dist/$(RELEASE)-$$(uname -s | tr A-Z a-z)-$$(uname -m) \
		$(BUILD)/release/static/elab
	cd $(BUILD)/dist && tar -czf $(RELEASE).tar.gz $(RELEASE) && rm -r $(RELEASE) && \
		sha256sum $(RELEASE)* >SHA256SUMS
