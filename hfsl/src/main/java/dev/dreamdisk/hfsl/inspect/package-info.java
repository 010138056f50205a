/**
 * Internal. Works out the figures of a drive's status, without wearing it. It leaves their formatting to the tools.
 *
 * <p>The drive's thread owns everything here, except that any one thread may run a survey once it has been captured.
 *
 * <p>Other packages may use {@code WearSurvey}, {@code WearGauge}, {@code PcmSurvey}, {@code PageLocator} and
 * {@code WordlineViewer}.
 */
@NullMarked
package dev.dreamdisk.hfsl.inspect;

import org.jspecify.annotations.NullMarked;
