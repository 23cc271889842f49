/** The Display System SOP Class (PS3.4 EE): the fleet as DICOM, and DICOM into the fleet. */
@NullMarked
package org.isolume.gateway.dicom.display;

import org.jspecify.annotations.NullMarked;
