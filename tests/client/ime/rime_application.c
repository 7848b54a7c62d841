/* Drives librime: rime_application SHARED USER SCHEMA. Each line of input is a key sequence, and is
 * answered with the text committed so far, the input, and the page of candidates, parted by tabs.
 */
#include <rime_api.h>
#include <stdio.h>
#include <string.h>

int main(int count, char **words) {
    static char line[4096], text[65536];
    if (count != 4) return 2;
    RimeApi *rime = rime_get_api();
    RIME_STRUCT(RimeTraits, traits);
    traits.shared_data_dir = words[1];
    traits.user_data_dir = words[2];
    traits.log_dir = words[2];
    traits.min_log_level = 1; /* simulate_key_sequence would log its keys */
    traits.app_name = "rime.test";
    rime->setup(&traits);
    rime->initialize(&traits);
    if (rime->start_maintenance(True)) rime->join_maintenance_thread();
    RimeSessionId session = rime->create_session();
    if (!rime->select_schema(session, words[3])) return 1;
    while (fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\n")] = 0;
        rime->simulate_key_sequence(session, line);
        RIME_STRUCT(RimeCommit, commit);
        if (rime->get_commit(session, &commit)) {
            strncat(text, commit.text, sizeof text - strlen(text) - 1);
            rime->free_commit(&commit);
        }
        printf("%s\t%s", text, rime->get_input(session));
        RIME_STRUCT(RimeContext, context);
        if (rime->get_context(session, &context)) {
            for (int i = 0; i < context.menu.num_candidates; i++) {
                const RimeCandidate *candidate = context.menu.candidates + i;
                printf("\t%s %s", candidate->text, candidate->comment ? candidate->comment : "");
            }
            rime->free_context(&context);
        }
        puts("");
        fflush(stdout);
    }
    rime->finalize();
    return 0;
}
