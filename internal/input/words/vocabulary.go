package words

import "strings"

// synonyms gives, for one or two terms, the Plain words that mean them: English, the
// abbreviations of student record systems, then other European languages.
var synonyms = map[string]string{
	"student": `student stud stu stdnt std candidate cand learner pupil examinee participant person matric matriculation matr mat roll spr scj
		studierende studierender teilnehmer prufling kandidat etudiant etudiante eleve candidat estudiante alumno alumna studente studenti
		candidato aluno estudante leerling opiskelija studerende studenta hallgato`,
	"student id": `pidm emplid netid sid usn prn matrikel mtknr mtknummer matricola matricula matricule niu nia uco album albumu indeksu neptun`,
	"login":      `user username login uid benutzer identifiant usuario`,
	"email":      `email mail courriel correo`,
	"exam": `exam examination paper assessment prufung pruefung pruf klausur examen examenes epreuve esame esami exame prova
		tentamen toets tenta eksamen tentti egzamin egzaminu zkouska zkousky vizsga`,
	"exam number": `pnr`,
	"course": `course crse crs elective module mod modul kurs kurse veranstaltung lehrveranstaltung lv cours ue matiere enseignement asignatura materia materie
		curso modulo corso corsi insegnamento insegnamenti disciplina vak vakken cursus emne kurssi przedmiot przedmiotu predmet predmetu`,
	"subject":    `subject subj sub fach facher prefix discipline`,
	"unit":       `unit unidade unidad unite`,
	"class":      `class`,
	"crn":        `crn nrc coursereferencenumber`,
	"catalogue":  `catalog catalogue cat catlg`,
	"department": `department dept dep abteilung institut departement departamento dipartimento`,

	"id":     `id identifier key ref reference kennung`,
	"code":   `code cd cod shortname kurzel codigo codice kod kode koodi sigle sigla clave`,
	"number": `number no nr num nbr numb nummer numero numer cislo`,
	"name":   `name fullname nom nombre nome naam namn navn nazwa nazev`,
	"title":  `title description descr desc titel bezeichnung pdtxt titre intitule libelle titulo descripcion denominacion titolo descrizione omschrijving`,
	"count":  `count size headcount anzahl effectif aantal`,
	"total":  `total totale totaal totalt subtotal sum summe gesamt insgesamt ergebnis somme suma razem celkem`,

	"date":    `date datum data fecha dato termin`,
	"day":     `day weekday tag wochentag jour dia giorno dag dzien`,
	"time":    `time uhrzeit zeit heure horaire hora horario ora orario tijd tid godzina cas`,
	"start":   `start begin beginning starting from beginn anfang von debut inicio comienzo inizio aanvang poczatek`,
	"end":     `end finish ending to until till ende bis fin fine fim eind einde slut koniec`,
	"length":  `length duration timeallowed writingtime dur dauer lange duree duracion durata duracao duur langd varighed`,
	"minutes": `minute min minuto minuti minuut minuten`,
	"hours":   `hour hr h hh stunde heures horas ore uur uren`,
	"seats":   `seat seating capacity cap places platze plaetze sitzplatze kapazitat kapazitaet capacite plazas aforo capacidad posti capienza lugares capacidade plaatsen capaciteit`,
	"room":    `room hall venue raum saal salle aula sala zaal`,
	"most":    `max maximum maximal limit available`,
	"slot":    `slot timeslot period session sitting zeitfenster creneau creneaux periode seance franja sesion periodo turno sessione fascia tijdslot`,

	"cost":     `cost penalty penalties kosten cout coste costo custo`,
	"weight":   `weight weighting gewicht gewichtung poids peso`,
	"closed":   `closed closure unavailable unavailability notavailable away absent absence geschlossen gesperrt abwesend ferme indisponible cerrado ausente chiuso assente gesloten afwezig`,
	"near":     `near nearby adjacent zone cluster building gebaude batiment edificio gebouw`,
	"where":    `where location ort lieu lugar luogo locatie`,
	"need":     `need requirement arrangement adjustment accommodation provision bedarf besoin amenagement necesidad necesidades`,
	"special":  `special access`,
	"extra":    `extra additional extended extension zusatz verlangerung supplementaire adicional aggiuntivo`,
	"percent":  `percent percentage pct prozent`,
	"examiner": `examiner convenor convener prufer pruefer pruferin examinateur examinador esaminatore examinator`,

	"rule":   `rule constraint restriction regel regeln bedingung regle contrainte regla restriccion regola regole vincolo vincoli regra`,
	"type":   `type kind typ art tipo soort`,
	"when":   `when wann quand cuando quando wanneer`,
	"value":  `value wert valeur valor valore`,
	"other":  `other second`,
	"status": `status regstat rsts pstatus statut etat estado situacion stato situacao`,
	"role":   `role rolle rol`,
	"active": `active enrolled aktiv actif activo attivo`,
	"dropped": `dropped drop withdrawn withdrawal withdraw cancelled canceled deleted abgemeldet abmeldung rucktritt storniert
		annule abandon baja anulado ritirato`,
	"term": `term strm`,

	"enrolment": `enrolment enrollment enrol enroll enrl entry entries anmeldung belegung einschreibung inscription inscripcion
		iscrizione iscrizioni inscricao inscricoes inschrijving`,
	"registration": `registration reg regn regd register`,
	"calendar":     `calendar kalender calendrier calendario termine`,
	"timetable":    `timetable`,
	"about":        `about`,

	// What stands beside the data, and is no cause for a warning when it is ignored.
	"note": `note comment remark reason readme instruction info legend help notiz bemerkung kommentar anmerkung hinweis remarque commentaire
		nota comentario observacion opmerking`,
	"detail": `first last given family surname forename firstname lastname middle vorname nachname prenom apellido cognome gender sex phone
		faculty school college campus programme program major degree year level semester sem week credit ects grade mark section sect sec group
		component occurrence occur attempt cohort studiengang fakultat gruppe`,
	"examiner detail": `instructor lecturer teacher`,
}

// fillers are words that add nothing to a header.
var fillers = NewSet(`of the a in for per and d de del della di du des la le l el do da der van
	area planned scheduled allotted allowed taken taking registered selected chosen sat list liste lista sheet table export grand address adresse university academic mm yyyy dd
	curricular sis sfrstcr ssbsect scbcrse spriden`)

// plurals are those that no ending shows.
var plurals = NewSet(`studenti esami corsi insegnamenti materie kurse facher vakken examenes`)

var vocabulary = func() map[string][]string {
	terms := map[string][]string{}
	for meaning, list := range synonyms {
		for word := range strings.FieldsSeq(list) {
			terms[word] = strings.Fields(meaning)
		}
	}
	return terms
}()
