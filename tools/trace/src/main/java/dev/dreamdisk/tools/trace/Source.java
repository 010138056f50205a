package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** The requests of one file, text or binary. */
interface Source {
    /** Fills a cleared {@code request} with the next one. Returns false after the last. */
    boolean next(Request request) throws IOException;

    Parser parser();

    /** Where the last request stood. */
    Line place();
}
