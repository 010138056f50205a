/**
 * Internal. How long a drive will last, after section 5 of Mohan et al. It leaves the physics to the model, and
 * measuring the workload to the drive.
 */
@NullMarked
package dev.dreamdisk.tools.forecast;

import org.jspecify.annotations.NullMarked;
