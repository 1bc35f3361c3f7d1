BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1774998000,1,'acme
acme power','warned','current',2,15178.58,X'DE0011A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572A67761726E6564A66C6564676572DC001581A241329CA24132C3CE000B4945CE000B4998A836303030302E3030A836303030302E3030C0C20000C29192CE000B4998029197A24132A836303030302E3030CE000B4998000002C2908090A30A410AA836303030302E3030A836303030302E3030A4302E3030A836303030302E303002A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE69A38180A9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A24132AE73696E63655F736E617073686F7406A56865617264CE6985BBA0A7656E746572656481A5636F76657292CE69A38180CE69A38180A662696C6C65649194CD5EF9A93132303030302E30309292A141A836303030302E303092A24132A836303030302E3030A4302E3030A8637265646974656481CD5EF9A836303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4942AE66697273745F696E766F6963657391CE000B4942A66A756467656495CE6985BBA094A836303030302E3030CD5EF9A4302E3030A93930303030302E303094A4302E3030CD5EF9A4302E3030A4302E3030A4302E3030A3313030E9EC8318',0,1772323200,8);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1772323200,8,10,'b496cd9c9268c41ca10ffed01551dc52f64fb3ae57eca60a0b2f7571737dea5d',3,1,'778d9556fc62a998b3a7aac6382b9cb7c3922bc7afa1de40b5e3f24d0b31941e',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:5fc3cdaf2f973e24300c5a12','clock.ticked','',1767603600,1767603600,0,'{"id":"gridcover:clock:5fc3cdaf2f973e24300c5a12","type":"clock.ticked","at":"2026-01-05T09:00:00Z","live":true}','1a374c38ee8484ca6547364600c4643c6795ab2f21a0dd39de6df69631b17fc4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1766059200,1767603600,1,'{"id":"e1","type":"base_rate.set","at":"2025-12-18T12:00:00Z","rate":"3.75"}','96df45b27f7694754ee71aab2c481b566554c97ad1b148eb6ce4179af3956896',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','rav.set','',1767603600,1767603600,1,'{"id":"e2","type":"rav.set","at":"2026-01-05T09:00:00Z","amount":"25000000.00"}','7d725571180a134a5b33baca1e4e50fc44eb4670859e0c79c754a81ef8606c2a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','rating.set','acme',1767605400,1767605400,0,'{"id":"e3","type":"rating.set","at":"2026-01-05T09:30:00Z","agency":"sp","rating":"BBB+","party":"acme"}','29b24644a3e80c35a0435da7482ccb18e815a7d6c1d3e05ad4266571f83e6b9d',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'e4','user.registered','acme',1767607200,1767607200,0,'{"id":"e4","type":"user.registered","at":"2026-01-05T10:00:00Z","user":"acme","name":"Acme Power"}','750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','invoice.issued','acme',1770112800,1770112800,0,'{"id":"e5","type":"invoice.issued","at":"2026-02-03T10:00:00Z","user":"acme","invoice":"A","amount":"60000.00","due":"2026-04-30"}','443a36a24f08ef7018a7dbbaf8872c53a45036879b9eee1911f043de137fc33e',844);
INSERT INTO "gridcover_journal" VALUES(1,7,'e6','credit_note.issued','acme',1770285600,1770285600,0,'{"id":"e6","type":"credit_note.issued","at":"2026-02-05T10:00:00Z","user":"acme","amount":"60000.00","invoice":"A"}','d3c07cfb84d647e30c5e590534df5ecfbf843820596c96f136074dafbb711f8c',844);
INSERT INTO "gridcover_journal" VALUES(1,8,'e7','invoice.issued','acme',1770372000,1770372000,0,'{"id":"e7","type":"invoice.issued","at":"2026-02-06T10:00:00Z","user":"acme","invoice":"A2","amount":"60000.00","due":"2026-04-30"}','4bf49ea5f61c9aefa7d295999edcfa28ebd0df9296821ba4518cd394bf83d978',844);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:notice:8b2c84c75266849cdb64a56b','notice.issued','acme',1772323200,1772323200,0,'{"id":"gridcover:notice:8b2c84c75266849cdb64a56b","type":"notice.issued","at":"2026-03-01T00:00:00Z","user":"acme","kind":"warning","clause":"2.17","facts":{"value_at_risk":"92142.86","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"92.14","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"15178.58","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 15,178.58 of collateral, or pay GBP 12,142.86.","breach_causes":"value_at_risk"}}','e20728ccb362cf037228fa83f0a665fcb82bd75b94be698f466062eae688a964',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:clock:db6be78b39bbb5b1572b5c6b','clock.ticked','',1772323200,1772323200,0,'{"id":"gridcover:clock:db6be78b39bbb5b1572b5c6b","type":"clock.ticked","at":"2026-03-01T00:00:00Z","live":true,"batch":1}','b496cd9c9268c41ca10ffed01551dc52f64fb3ae57eca60a0b2f7571737dea5d',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772323200,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"warned","at":1772323200,"recorded_at":1772323200,"cause":"deadline fifteen_days_value","events":[],"clause":"2.17","figures":{"value_at_risk":"92142.86","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"92.14","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"15178.58","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','778d9556fc62a998b3a7aac6382b9cb7c3922bc7afa1de40b5e3f24d0b31941e');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
