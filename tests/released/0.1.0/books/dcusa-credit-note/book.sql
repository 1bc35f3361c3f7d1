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
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1774998000,1,'acme
acme power','mpas_suspended','current',8,55357.15,X'DE0013A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572AE6D7061735F73757370656E646564A66C65646765729981A2413298A24132C3CE000B4945CE000B4998A836303030302E3030C0C2009194A24132A836303030302E3030CE000B4998009080A30A410AA836303030302E3030A836303030302E3030A4302E303000A8696E746572657374929195CE000B4961C0A835353335372E3135A531312E3735CD016DA130A466656573A63130302E3030A76E6F746963657384A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A653433336132663864653039366130383939343361626534A96973737565645F6174CE69A6A310AC64656C6976657265645F6174CE69A6A310AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A633063333565366431373333616331333033316362663439A96973737565645F6174CE69AA9790AC64656C6976657265645F6174CE69AA9790B0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A316639386266393365346331313132303237616363323162A96973737565645F6174CE69B0B07FAC64656C6976657265645F6174CE69B0B07FAF6D7061735F73757370656E73696F6E86A46B696E64AF6D7061735F73757370656E73696F6EA77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A323636626464653134326632373833386561353030633235A96973737565645F6174CE69B28090AC64656C6976657265645F6174CE69B28090A5636C6F636BCE69B28090A9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A24132AE73696E63655F736E617073686F7401A662696C6C65649193CD5EF9A93132303030302E30309292A141A836303030302E303092A24132A836303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4942AE66697273745F696E766F6963657391CE000B4942A662726561636883A573696E6365CE69A4D300A56461795F30CE000B4960A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4961A835353335372E3135A63130302E3030F6A50C22');
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('1');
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
	log_hash TEXT NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.1.0, dcusa 0.1.0 revision 1, holidays 0.111, state 1e18b46d',1,0,1773306000,15,17,'c422741a1669a388245d7562a502ae9f80a71bce406e99b171c00c783ee8ea95',3,4,'2bf3aa756ebbb61a5ac55814a8312e3d47e432123c62cd1c0e27b19b48b70162');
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
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:notice:8b2c84c75266849cdb64a56b','notice.issued','acme',1772323200,1772323200,0,'{"id":"gridcover:notice:8b2c84c75266849cdb64a56b","type":"notice.issued","at":"2026-03-01T00:00:00Z","user":"acme","kind":"warning","clause":"2.17","facts":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 55,357.15 of collateral, or pay GBP 44,285.72."}}','7df41bec8014f434ee5b6435a303bdfe28b5f0bf2ae3462e1c2c400ce52a4cd5',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:clock:db6be78b39bbb5b1572b5c6b','clock.ticked','',1772323200,1772323200,0,'{"id":"gridcover:clock:db6be78b39bbb5b1572b5c6b","type":"clock.ticked","at":"2026-03-01T00:00:00Z","live":true,"batch":1}','692eb67c2e2f293689c0da2e174e83301eb95741c5caa0255e9d5bade1de5d92',NULL);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:clock:03e47317ec4ef79ce1fb59fb','clock.ticked','',1772409600,1772409600,0,'{"id":"gridcover:clock:03e47317ec4ef79ce1fb59fb","type":"clock.ticked","at":"2026-03-02T00:00:00Z","live":true,"batch":0}','c899e9d879c1189fe2303f6a006827441db084d0be0515c8662f97cc0b544962',NULL);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:notice:e433a2f8de096a089943abe4','notice.issued','acme',1772528400,1772528400,0,'{"id":"gridcover:notice:e433a2f8de096a089943abe4","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 55,357.15 of collateral, or pay GBP 44,285.72.","deadline":"2026-03-05T23:59:59+00:00"}}','0e2f3756aca93133086996d2a6f0ec01c5f8a29c3a6e9a6797034622c446fa1b',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:clock:8c97cf6e86896416050f9ae6','clock.ticked','',1772755199,1772755199,0,'{"id":"gridcover:clock:8c97cf6e86896416050f9ae6","type":"clock.ticked","at":"2026-03-05T23:59:59Z","live":true,"batch":0}','db22b221a75b7fe9de24f8ac23f46029e6d8b7868aa4dd60b05589750dff8c17',NULL);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:c0c35e6d1733ac13031cbf49','notice.issued','acme',1772787600,1772787600,0,'{"id":"gridcover:notice:c0c35e6d1733ac13031cbf49","type":"notice.issued","at":"2026-03-06T09:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"80.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"100.00","charges_owed":"100.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 55,357.15 of collateral, or pay GBP 44,285.72.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"},"copies":["authority","operator"]}','1204a7ff084a8b64eade7aed43e873716ec5603c18488cc6c7bcfa9001596da3',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:notice:1f98bf93e4c1112027acc21b','notice.issued','acme',1773187199,1773187199,0,'{"id":"gridcover:notice:1f98bf93e4c1112027acc21b","type":"notice.issued","at":"2026-03-10T23:59:59Z","user":"acme","kind":"response_overdue","clause":"3.5","facts":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"80.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"89.10","fees":"100.00","charges_owed":"189.10","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 55,357.15 of collateral, or pay GBP 44,285.72.","response_due":"2026-03-10T23:59:59+00:00","deadline":"2026-03-12T09:00:00+00:00"}}','1f500ad9fe6480da245619064c71365f88e709b8fcd4c91b54c1c2c90928305f',845);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:notice:266bdde142f27838ea500c25','notice.issued','acme',1773306000,1773306000,0,'{"id":"gridcover:notice:266bdde142f27838ea500c25","type":"notice.issued","at":"2026-03-12T09:00:00Z","user":"acme","kind":"mpas_suspension","clause":"3.5","facts":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"80.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"106.92","fees":"100.00","charges_owed":"206.92","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 55,357.15 of collateral, or pay GBP 44,285.72."},"copies":["authority","operator"]}','6123a0629548ff2ba9bfa08bcd0ee675394a243dd5cb2013478498ad03c320d6',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:clock:922f17882c245a9eeb513e65','clock.ticked','',1773306000,1773306000,0,'{"id":"gridcover:clock:922f17882c245a9eeb513e65","type":"clock.ticked","at":"2026-03-12T09:00:00Z","live":true,"batch":1}','c422741a1669a388245d7562a502ae9f80a71bce406e99b171c00c783ee8ea95',NULL);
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
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772323200,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"warned","at":1772323200,"recorded_at":1772323200,"cause":"deadline fifteen_days_value","events":[],"clause":"2.17","figures":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','05ec11f94e79378d07a35952b7f5f79af71057a9f21ffbbe1acbeb6c47a6b7e2');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1772409600,NULL,'{"seq":2,"kind":"transition","user":"acme","machine":"cover","source":"warned","to":"breached","at":1772409600,"recorded_at":1772409600,"cause":"deadline working_day","events":[],"clause":"3.2","figures":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','962c766d2c141e8e516b1e2a9cae53088db7beb4703586f09f42d9aaf7f98240');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772755199,NULL,'{"seq":3,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1772755199,"recorded_at":1772755199,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"100.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','be94144d6e0058c15495a3b3034d053a788f434f756984d59db44212aab92ebb');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1773306000,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"cover_default","to":"mpas_suspended","at":1773306000,"recorded_at":1773306000,"cause":"notice mpas_suspension","events":[],"clause":"3.5","figures":{"value_at_risk":"124285.71","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"124.29","ratio_limit":"80.00","unpaid":"60000.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"55357.15","payables":"0.00","interest":"106.92","fees":"100.00","charges_owed":"206.92","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','2bf3aa756ebbb61a5ac55814a8312e3d47e432123c62cd1c0e27b19b48b70162');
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
	expires_at BIGINT NOT NULL, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1773187199,X'DE0012A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572AD636F7665725F64656661756C74A66C65646765729981A2413298A24132C3CE000B4945CE000B4998A836303030302E3030C0C2009194A24132A836303030302E3030CE000B4998009080A30A410AA836303030302E3030A836303030302E3030A4302E303000A8696E746572657374929195CE000B4961C0A835353335372E3135A531312E3735CD016DA130A466656573A63130302E3030A76E6F746963657383A662726561636886A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A653433336132663864653039366130383939343361626534A96973737565645F6174CE69A6A310AC64656C6976657265645F6174CE69A6A310AD636F7665725F64656661756C7486A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A633063333565366431373333616331333033316362663439A96973737565645F6174CE69AA9790AC64656C6976657265645F6174CE69AA9790B0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A316639386266393365346331313132303237616363323162A96973737565645F6174CE69B0B07FAC64656C6976657265645F6174CE69B0B07FA5636C6F636BCE69B0B07FA9646561646C696E65739393CE69B28090AF6D7061735F73757370656E73696F6EA093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A24132A662696C6C65649193CD5EF9A93132303030302E30309292A141A836303030302E303092A24132A836303030302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4942AE66697273745F696E766F6963657391CE000B4942A662726561636883A573696E6365CE69A4D300A56461795F30CE000B4960A472617465A531312E3735AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4961A835353335372E3135A63130302E30306DB797A1');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, 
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
COMMIT;
