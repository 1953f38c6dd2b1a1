# What the build does differently on each system. The compiler says which one it is for, so that a
# cross-compiler needs nothing but CC and AR. docs/install.md explains the variables.
TARGET := $(shell $(CC) -dumpmachine)
SYSTEM := $(strip $(if $(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)),windows, \
	$(if $(findstring apple,$(TARGET)),macos,unix)))

ifeq ($(SYSTEM),windows)
EXE := .exe
OTHER_SYSTEM_FILES := common/os/posix/%
SYSTEM_FLAGS := -D_XOPEN_SOURCE=700 -D__USE_MINGW_ANSI_STDIO=1
LIBS := -lz -pthread
# Static, so that a command is one file. The stack is BB_STACK_SIZE.
LINK_FLAGS := -static
COMMAND_LINK_FLAGS := -Wl,--stack,16777216
else
OTHER_SYSTEM_FILES := common/os/windows/%
CODE_FLAGS := -fPIC -fvisibility=hidden -ffunction-sections
LIBS := -lz -lm -pthread
endif

ifeq ($(SYSTEM),macos)
SYSTEM_FLAGS := -D_DARWIN_C_SOURCE
LINK_FLAGS := -Wl,-dead_strip -Wl,-dead_strip_dylibs
COMMAND_LINK_FLAGS := -Wl,-stack_size,0x1000000
endif

ifeq ($(SYSTEM),unix)
SYSTEM_FLAGS := -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64
# Each of these only saves time at start-up, so it is used if the linker knows it.
if_linker_takes = $(shell echo 'int main(void) { return 0; }' | \
	$(CC) -x c - $(1) -o /dev/null 2>/dev/null && echo '$(1)')
TRIMMING := -Wl,--gc-sections -Wl,--as-needed
LINK_FLAGS := $(call if_linker_takes,$(TRIMMING))
LIBS += $(if $(findstring linux,$(TARGET)),-ldl)
endif

# These are loaded when a file needs them: see library.h.
LATE_PACKAGES := libarchive sndfile
ifdef WITHOUT_PNG
SYSTEM_FLAGS += -DBB_WITHOUT_PNG
else
LATE_PACKAGES += libpng
endif
PACKAGES := $(LATE_PACKAGES) zlib
SYSTEM_FLAGS += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LINK_FLAGS += $(shell $(PKG_CONFIG) --libs-only-L $(PACKAGES))

ifdef LINK_LIBRARIES
SYSTEM_FLAGS += -DBB_LINK_LIBRARIES
LIBS := $(shell $(PKG_CONFIG) $(if $(EXE),--static) --libs $(LATE_PACKAGES)) $(LIBS)
endif
