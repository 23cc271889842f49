/** The DICOM gateway: receiving, forwarding, and attaching calibration state. */
@NullMarked
package org.isolume.gateway.dicom;

import org.jspecify.annotations.NullMarked;
