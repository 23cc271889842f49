/**
 * Runs, calibrations, room light and visual tests, as they go into the history and come out of it.
 */
@NullMarked
package org.isolume.services.fleet.history;

import org.jspecify.annotations.NullMarked;
