/**
 * The index of DICOM presentation states, each with the state of the displays that it was made on.
 */
@NullMarked
package org.isolume.services.fleet.presentation;

import org.jspecify.annotations.NullMarked;
