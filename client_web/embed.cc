// Puts the archive of the pages into the program, for server/transport/web/pages.cc.

asm(".pushsection .rodata\n"
    ".globl kKinelabPagesBegin, kKinelabPagesEnd\n"
    "kKinelabPagesBegin: .incbin \"" KINELAB_PAGES_ARCHIVE
    "\"\n"
    "kKinelabPagesEnd:\n"
    ".popsection");
