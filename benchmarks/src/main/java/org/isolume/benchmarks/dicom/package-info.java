/** The DICOM gateway beside Orthanc, and rendering beside DCMTK. */
@NullMarked
package org.isolume.benchmarks.dicom;

import org.jspecify.annotations.NullMarked;
