/** The DICOM flags of {@code serve}, and {@code isolume dicom}. */
@NullMarked
package org.isolume.cli.dicom;

import org.jspecify.annotations.NullMarked;
