package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.isolume.v1.ListStudiesReadRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.RecordStudyReadRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.StudiesReadGrpc;
import org.isolume.v1.StudyRead;
import org.isolume.v1.VisualTestGuide;
import org.junit.jupiter.api.Test;

class StudyRecordsTest extends OnBothDatabases {
  @Test
  void aFailureByEyeReachesBackToTheLastPassByEyeAndOldRecordsAreDeleted() {
    String display = fleet.display("Left").getId();
    fleet.run(display, 0, TestFleet.gsdf(500));
    read(display, "1.1");
    look(display, true);
    read(display, "1.2");
    fleet.run(display, 0, TestFleet.gsdf(500));
    read(display, "1.3");
    look(display, false);
    look(display, true);
    read(display, "1.4");
    assertThat(
            studies()
                .listStudiesRead(
                    ListStudiesReadRequest.newBuilder()
                        .setDisplayId(display)
                        .setInDoubtOnly(true)
                        .build())
                .getStudiesList())
        .extracting(StudyRead::getStudyInstanceUid)
        .containsExactly("1.3", "1.2");

    fleet.clock.advance(Duration.ofDays(FleetSettings.STUDY_DAYS - 2));
    fleet.central.runJobsOnce();
    List<String> kept =
        fleet.central.database().read(sql -> sql.texts("select study_uid from study_read"));
    assertThat(kept).containsExactly("1.4");
  }

  private void read(String display, String study) {
    fleet.clock.advance(Duration.ofDays(1));
    studies()
        .recordStudyRead(
            RecordStudyReadRequest.newBuilder()
                .addDisplayIds(display)
                .setStudyInstanceUid(study)
                .build());
    fleet.clock.advance(Duration.ofDays(1));
  }

  private void look(String display, boolean fine) {
    fleet.clock.advance(Duration.ofHours(1));
    VisualTestGuide guide =
        fleet
            .client
            .history()
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0);
    RecordVisualTestRequest.Builder answers =
        RecordVisualTestRequest.newBuilder().setDisplayId(display).setTest(guide.getId());
    guide.getQuestionsList().forEach(question -> answers.putAnswers(question.getId(), fine));
    fleet.client.history().recordVisualTest(answers.build());
  }

  private StudiesReadGrpc.StudiesReadBlockingStub studies() {
    return StudiesReadGrpc.newBlockingStub(fleet.client.channel());
  }
}
