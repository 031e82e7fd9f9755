package logfile

import "strings"

// A sense is what a word of a header or a cell may say. A word may have several, and so may a phrase.
type sense uint64

const (
	// Who: from the surest name of a system to the least sure.
	asset sense = 1 << iota
	assembly
	component
	identifier
	label

	// When.
	measured // a time or a use
	running  // and that of the system since it was new
	gap
	since
	previous
	date
	actual
	paperwork // the date of a plan or of an entry in the books
	plan
	start
	stop
	entered
	watch
	installed
	lower
	upper
	ordinal

	// What.
	category
	state
	failed
	preventive
	vague // it gives way to a more exact word, as in "planned replacement"
	ended
	retired
	censored
	surviving // in life data only
	leftOf
	done
	void
	negation
	aside // it turns a vague word into something else, as in "out of service"
	probe // it turns any word into something else, as in "fault finding"
	yes

	// How many.
	counted
	quantity
	total
	examined

	// What does not bear on a fit.
	workOrder
	duration
	grouping
	place // a group within which the names of systems may begin anew
	detail
	filler // it says nothing, and is known so that a name can be wholly known
)

// vocabulary has every word that the reader knows, in lower case and without accents. The languages are
// English, German, French, Spanish, Portuguese, Italian and Dutch.
//
//nolint:misspell // see above
var vocabulary = index(map[sense]string{
	asset: `asset assets machine machines equipment equip equnr vehicle truck aircraft plane bus car
		locomotive ship engine pump turbine compressor generator fan crane robot transformer device tag maschine
		anlage fahrzeug pumpe gerat equipement vehicule pompe engin equipo maquina activo vehiculo bomba
		equipamento ativo veiculo macchina impianto veicolo pompa installatie voertuig conveyor boiler chiller
		kiln materiel`,
	assembly: `system systems sys unit serial sn specimen subject floc functional systeme sistema einheit
		unite unidad unidade objekt`,
	component: `component item part subsystem assembly bauteil baugruppe komponente composant organe piece
		componente pieza peca onderdeel`,
	identifier: `id no nr num number code key ref nummer numero codigo codice`,
	label:      `name description desc bezeichnung nom nombre nome naam`,

	measured: `time times t x age life lifetime hour hours hrs kilohours minutes day days week weeks months
		years cycle cycles km kilometers kilometres mileage miles odometer meter runtime zeit stunden tage alter
		zyklen laufleistung lebensdauer temps heure heures jours kilometrage tiempo hora horas dias edad ciclos
		tempo idade ore giorni tijd uren`,
	running: `age life lifetime operating running run runtime cumulative cum odometer meter mileage betrieb
		alter laufleistung lebensdauer fonctionnement compteur operacion edad idade`,
	gap:      `gap gaps tbf ttf interarrival interval between zwischen abstand entre`,
	since:    `since seit depuis`,
	previous: `previous prev prior last next letzte nachste dernier derniere ultimo ultima`,
	date:     `date dates datetime timestamp day when datum termin am fecha data`,
	actual: `actual act occurred occurrence performed ist tatsachlich tatsachliches reel reelle real
		effettiva executed execution ausfuhrung ausgefuhrt durchgefuhrt realisation ejecucion realizada
		realizacion`,
	paperwork: `created creation report reported entered raised opened requested logged changed change
		modified updated approved closed close status request erstellt angelegt erfasst melde creacion criacao
		open issued generated submitted export erfassung demande solicitud cloture cierre`,
	paperwork | plan: `due planned plan scheduled sched schedule target targ basic bas deadline required
		promised backlog expected forecast need frist soll eck fallig falligkeit geplant geplantes prevu prevue echeance
		planifiee limite prevista programada vencimiento`,
	start: `start started begin from tstart beginn anfang von debut inicio inizio desde initial inicial`,
	stop: `stop end ended finish until tstop exit removed removal ende bis fin fim fine hasta ausbau
		depose retirada`,
	entered: `entry enter entered resumed truncation truncated tl eintritt entree entrada trunc`,
	watch: `observation observed obs monitoring monitored study seen beobachtung observacion observacao
		suivi`,
	installed: `new install installed installation commissioned commissioning inservice inbetriebnahme einbau
		installiert installe instalado instalacion instalacao installato fitted pose`,
	lower:   `lower low left lo lb xl inspected untere inferieure inferior min unter inferieur`,
	upper:   `upper high right hi ub xr found obere superieure superior max ober superieur`,
	ordinal: `first second third fourth fifth sixth seventh eighth ninth tenth`,

	category: `type event events kind code action maintenance category activity indicator delta e c outcome
		result flag typ art ereignis evenement evento tipo soort`,
	state: `status state stat zustand statut etat estado situacao stato`,
	failed: `cm f fail failed failure failures fault faults breakdown breakdowns broken malfunction
		corrective unplanned unscheduled emergency repair repairs repaired replacement replacements report ausfall
		ausfalle ausgefallen storung storungen reparatur instandsetzung defekt korrektiv panne pannes defaillance
		defaillant correctif curatif falla fallas fallo fallos averia averias correctivo correctiva falha falhas
		corretiva guasto guasti correttiva storing correctief reactive fracture fallado dead`,
	preventive: `pm pms preventive preventative planned scheduled service services serviced servicing overhaul
		overhauls wartung wartungen vorbeugend praventiv preventif preventivo preventiva preventivos preventief`,
	vague:   `repair repairs replacement replacements report service services`,
	ended:   `end ended eos ende fin fim fine einde`,
	retired: `retired retirement decommissioned scrapped stillgelegt stilllegung`,
	censored: `censored censor censoring cens suspended suspension suspensions survivors zensiert censure
		censurado suspendido suspenso runout durchlaufer censura`,
	surviving: `s running working operating alive ok survived surviving survivor unfailed right rc intakt good
		funcionando`,
	leftOf: `left l lc`,
	done: `completed complete comp closed close done finished teco cnf clsd erledigt abgeschlossen abgs
		tabg termine terminee cloture cloturee realise cerrado cerrada completado completada finalizado finalizada
		concluido concluida completato chiuso gereed cmpl valid cierre executed performed resolved ejecutada ejecutado
		realizada realizado terminada terminado`,
	void: `cancelled canceled cancel can rejected void voided aborted duplicate deleted skipped withdrawn
		dlfl dlt storniert storno abgelehnt geloscht lovm lokz annule annulee rejete rejetee refuse cancelado
		cancelada anulado anulada rechazado rechazada rejeitado rejeitada annullato annullata geannuleerd cncl rej
		incomplete unperformed ncmp deletion loschvormerkung`,
	negation: `no not non un without false n nicht kein keine nein pas sans sin nao free frei`,
	aside:    `out in into from to back call ausser hors en fuera fora field`,
	probe:    `finding test potential`,
	yes:      `yes y true x ja oui si sim`,

	counted: `count counts n frequency freq failures breakdowns occurrences anzahl haufigkeit ausfalle
		pannes frecuencia fallas falhas aantal`,
	quantity: `quantity qty number units parts items pieces size weight weights menge stuck nombre nb
		quantite effectif cantidad quantidade quantita pcs stuckzahl`,
	total:    `total sum summe gesamt`,
	examined: `inspected examined checked gepruft inspizierte inspectes inspeccionados`,

	workOrder: `order wo ticket notification job auftrag meldung ordre ot orden ordem ordine`,
	duration:  `duration repair dauer duree duracion duracao durata dur`,
	grouping: `area location department model make manufacturer vendor supplier class group batch lot mode
		cause reason problem remedy year month built size power kw rating standort hersteller ursache modele
		modelo causa position temperature load rack shelf slot bay`,
	grouping | place: `site siteid plant line werk linie usine ligne planta linea`,
	detail: `cost costs price down downtime labor labour man wait response ttr mttr mtbf average mean
		description desc comment comments note notes remark remarks text details summary technician crew operator
		by shift priority severity criticality material warranty weekend men used row index unnamed
		kosten bemerkung kommentar beschreibung prioritat techniker stillstand
		cout commentaire priorite technicien arret coste costo custo
		descripcion descricao prioridad tecnico lab rank`,
	filler: `work of bound limit grenze at on still borne visit check technically technisch`,
})

// idioms are runs of words that mean one of the vocabulary.
var idioms = strings.NewReplacer(
	" put into service ", " commissioned ", " mise en service ", " commissioned ",
	" puesta en servicio ", " commissioned ", " puesta en marcha ", " commissioned ",
	" in betrieb ", " running ", " run out ", " runout ", " loss of service ", " out of service ",
	" last inspection ", " last inspected ", " next inspection ", " next found ", " first bad ", " found ",
)

// units are the units of time or use that a header may name.
var units = index(map[string]string{
	"minutes": `min minutes`, "hours": `h hr hrs hour hours stunden heures horas ore uren`,
	"days": `d day days tage jours dias giorni`, "weeks": `week weeks`, "months": `months`, "years": `years`,
	"cycles": `cycle cycles zyklen ciclos`, "km": `km kilometers kilometres`, "miles": `mi miles`,
})

// months has each month's names, which may be cut short.
//
//nolint:misspell // as in the vocabulary
var months = [12]string{
	"january januar janvier enero janeiro gennaio januari", "february februar fevrier febrero fevereiro febbraio februari",
	"march marz mrz mars marzo marco maart mrt", "april avril abril aprile", "may mai mayo maio maggio mei",
	"june juni juin junio junho giugno", "july juli juillet julio julho luglio", "august aout agosto augustus",
	"september septembre septiembre setembro settembre", "october oktober octobre octubre outubro ottobre",
	"november novembre noviembre novembro", "december dezember decembre diciembre dezembro dicembre",
}

// indicators are the names of a column in which, by custom, 1 is a failure and 0 is none.
var indicators = strings.Fields(`event events e delta ereignis evenement evento`)

// missing has what stands for an empty cell or for the one above, and unknown what people write for no value.
var (
	missing = strings.Fields(`nan na null none <na> nat * " '' 〃 ditto dito idem same`)
	unknown = append(strings.Fields(`n/a #n/a #nv n.a. n/d - -- – — ? unknown tbd unassigned (blank) (none) (leer) (vide)
		k.a. unbekannt inconnu desconocido`), "not assigned", "nicht zugeordnet", "sin asignar")
)

// index turns lists of words round. A word that is in several lists gets the sum of their keys.
func index[T ~uint64 | ~string](lists map[T]string) map[string]T {
	byWord := map[string]T{}
	for key, list := range lists {
		for word := range strings.FieldsSeq(list) {
			byWord[word] += key
		}
	}
	return byWord
}
