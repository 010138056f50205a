/**
 * Internal. Failures on purpose. {@code FaultyRequests} stands between the host and the packages that read and write,
 * {@code FaultTable} keeps the faults that are set, {@code PowerCuts} takes back the unflushed writes that
 * {@code Survival} does not keep, and {@code LastLoss}
 * remembers which. {@code Injector} is what an open drive offers of them. Nothing below knows of faults, so GC and
 * {@code check} see the true data.
 */
@NullMarked
package dev.dreamdisk.hfsl.fault;

import org.jspecify.annotations.NullMarked;
