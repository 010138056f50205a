/**
 * Internal. Recognises a file's format and parses its requests, with one parser for each format. Other packages read a file
 * as a {@code RequestStream}, and give all files of a trace one {@code ReadContext}, which has its {@code EventFilter}. The
 * thread that loads the trace owns all of it.
 */
@NullMarked
package dev.dreamdisk.tools.trace.format;

import org.jspecify.annotations.NullMarked;
