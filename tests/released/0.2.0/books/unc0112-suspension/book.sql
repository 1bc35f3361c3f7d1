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
acme power','cover_default','current',8,50000.0,X'DE0018A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572AD636F7665725F64656661756C74A66C6564676572DC001581A1419CA141C3CE000B495DCE000B4998A93132303030302E3030A93132303030302E3030C0C20000C29192CE000B4998019197A141A93132303030302E3030CE000B4998000001C2908090A10AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303001A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A8696E746572657374949195CE000B4961C0A835303030302E3030A531312E3735CD016DA130A13080A466656573A63130302E3030A76E6F746963657383A662726561636888A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A653433336132663864653039366130383939343361626534A96973737565645F6174CE69A6A310AC64656C6976657265645F6174CE69A6A310A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69AA18FFAD636F7665725F64656661756C7488A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A633063333565366431373333616331333033316362663439A96973737565645F6174CE69AA9790AC64656C6976657265645F6174CE69AA9790A57465726D7382AD726573706F6E73655F64617973A132AF73757370656E73696F6E5F64617973A134A9646561646C696E657381AC726573706F6E73655F647565CE69B0B07FB0726573706F6E73655F6F76657264756586A46B696E64B0726573706F6E73655F6F766572647565A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A316639386266393365346331313132303237616363323162A96973737565645F6174CE69B0B07FAC64656C6976657265645F6174CE69B0B07FA5636C6F636BCE69B0B07FA9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A141AE73696E63655F736E617073686F7408A56865617264CE69A55FA0A7656E746572656481A5636F76657292CE69A55FA0CE69AA18FFA662696C6C65649194CD5EFAA93132303030302E30309192A141A93132303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69AA18FF94A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E3030A4302E3030A23830A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636886A573696E6365CE69A55FA0A56361757365B67468652056616C7565206174205269736B20726F7365A56461795F30CE000B4960AC64656661756C7465645F6174CE69AA18FFA472617465A531312E3735A76368617267657392A130A63130302E3030AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4961A835303030302E3030A63130302E303028A01C94',0,1772445600,18);
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1777566600,1,'brio
','normal','current',0,0.0,X'DE000EA475736572A46272696FAA72656769737465726564C3A66C6564676572DC001581A1439CA143C3CE000B4934CE000B4998A63530302E3030A63530302E3030C0C20000C29192CE000B4998029197A143A63530302E3030CE000B4998000002C2908090A30A420AA63530302E3030A63530302E3030A4302E3030A63530302E303002A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26537A46B696E64A463617368A6616D6F756E74A7393630302E3030A5636C6F636BCE696F5220A9646561646C696E65739193CE69F38388AC7061796D656E745F64617465A143AE73696E63655F736E617073686F7408A56865617264CE696F5220A662696C6C65649194CD5EF8A63530302E30309192A143A63530302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4934AE66697273745F696E766F6963657391CE000B4934A66A756467656495CE696F522094A63530302E3030CD5EF8A4302E3030A7373530302E303094A4302E303000A4302E3030A4302E3030A9393630302E30303030A33130306008697E',0,-1152921504606846976,12);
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
INSERT INTO "gridcover_books" VALUES(1,'main','unc0112','gridcover 0.2.0, unc0112 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1773187199,18,22,'31ba17d4f29f9ab821da5a4b1c1e48c42661a7b95fede1974cb9208d938bdc52',3,5,'8883aa6c22a22e56f5f19ad34b30c76f9db87e990785e2d8d25b125ea608bb6b',2);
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
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','rating.set','brio',1767691800,1767691800,0,'{"id":"e5","type":"rating.set","at":"2026-01-06T09:30:00Z","agency":"sp","rating":"BBB+","party":"brio"}','4a6868132f5e45bb4b6f6b685c2ae3905c5a8d6b2e1fab4922a17d04a2a0a0fe',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'e6','user.registered','brio',1767693600,1767693600,0,'{"id":"e6","type":"user.registered","at":"2026-01-06T10:00:00Z","user":"brio"}','cab0da753cc2b91ee460d180cf07a6fad95daacfe946264def93aa32e0118ab9',842);
INSERT INTO "gridcover_journal" VALUES(1,8,'e7','collateral.lodged','brio',1767697200,1767697200,0,'{"id":"e7","type":"collateral.lodged","at":"2026-01-06T11:00:00Z","user":"brio","collateral":"C","amount":"10000.00","kind":"cash"}','e6a526746e06b1de76fed2ee80c0d1569a193d24f9b008778a5d3985ef57b60f',842);
INSERT INTO "gridcover_journal" VALUES(1,9,'e8','invoice.issued','brio',1767780000,1767780000,0,'{"id":"e8","type":"invoice.issued","at":"2026-01-07T10:00:00Z","user":"brio","invoice":"B","amount":"400.00","due":"2026-01-14","category":"other"}','4eb61db47ba212e3c0704fbcdc7c19a606d87ba3ff23187cdbd76ffcf348d321',842);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:clock:6fef3cb448fb0e67541795c9','clock.ticked','',1768411800,1768411800,0,'{"id":"gridcover:clock:6fef3cb448fb0e67541795c9","type":"clock.ticked","at":"2026-01-14T17:30:00Z","live":true,"batch":0}','a7989ce16c7551a1d662bfacfbc108a85afbc1814a391bb8712c0d39b787014e',NULL);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:b75b07377be3e0f2deeed468','notice.issued','brio',1768467600,1768467600,0,'{"id":"gridcover:notice:b75b07377be3e0f2deeed468","type":"notice.issued","at":"2026-01-15T09:00:00Z","user":"brio","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"400.00","due":"2026-01-14","cure":"Pay GBP 400.00 on invoice B.","recovery_plan":"400.00 from cash C"}}','4c85527d218924e79b3da40a02b7e4a0326b536109fc508d25cca6f02cfc25dc',843);
INSERT INTO "gridcover_journal" VALUES(1,12,'e9','recovery.ordered','brio',1768557600,1768557600,0,'{"id":"e9","type":"recovery.ordered","at":"2026-01-16T10:00:00Z","user":"brio"}','31a48759205ef6b3e41633fa550e0a28552b2fa1b48a55c417fdd848c7586a93',843);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:decision:0b227dd238234a0b1a29605d','decision.recorded','brio',1768557600,1768557600,0,'{"id":"gridcover:decision:0b227dd238234a0b1a29605d","type":"decision.recorded","at":"2026-01-16T10:00:00Z","user":"brio","event":"e9","draws":[{"user":"brio","source":"cash","name":"C","amount":"400.00"}],"invoices":["B"]}','61986e615154cd0d5eaaa14e8ce1af66f6900f590fad05984fdff220d29fe271',843);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:d03dd364ee4c36f8c38de830','notice.issued','brio',1768557600,1768557600,0,'{"id":"gridcover:notice:d03dd364ee4c36f8c38de830","type":"notice.issued","at":"2026-01-16T10:00:00Z","user":"brio","kind":"draw","subject":"e9","clause":"4.2","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"400.00","draws":"400.00 from cash C"},"copies":["operator"]}','2384fece44d77761afc683c71dc752a27f81066a50b1a702acd4d263ad142d56',843);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:029d936f036c5947cecc297d','clock.ticked','',1768557600,1768557600,0,'{"id":"gridcover:clock:029d936f036c5947cecc297d","type":"clock.ticked","at":"2026-01-16T10:00:00Z","live":true,"batch":3}','2ed7d38da7ea7f8f20b4f48c17755ec9c3de8a1995fc434ecffad4a76d896bf2',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'e10','invoice.issued','brio',1768903200,1768903200,0,'{"id":"e10","type":"invoice.issued","at":"2026-01-20T10:00:00Z","user":"brio","invoice":"C","amount":"500.00","due":"2026-04-30"}','c212cc1a480be1e71efa1d1dfb1dd6a071cc1f0fb0069a9206b1e0eb7bb21883',843);
INSERT INTO "gridcover_journal" VALUES(1,17,'e11','invoice.issued','acme',1772445600,1772445600,0,'{"id":"e11","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"120000.00","due":"2026-04-30"}','3105663e28e8e055438e59253e4043dd49239d124d24b1924111a8bf95f0d010',845);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:clock:0841f3ac237a7a0cce95c7d6','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:0841f3ac237a7a0cce95c7d6","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":1}','8ee9d6dbfa47fc88ce0006b81be3e38b8d0cf891c4cba9a480cb47c34b0c1c7d',NULL);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:e433a2f8de096a089943abe4','notice.issued','acme',1772528400,1772528400,0,'{"id":"gridcover:notice:e433a2f8de096a089943abe4","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 50,000.00 of collateral, or pay GBP 40,000.00.","cause":"the Value at Risk rose","suspends":"no","deadline":"2026-03-05T23:59:59+00:00"}}','bfe9bcf6f478d38da3bd2e0708f85057634be2a5180b7ba35b726f88a84ea0e4',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:7b505c112732407116951cb1','clock.ticked','',1772755199,1772755199,0,'{"id":"gridcover:clock:7b505c112732407116951cb1","type":"clock.ticked","at":"2026-03-05T23:59:59Z","live":true,"batch":0}','4f49751e7723b6657da7b6dbb8d254e5900e03f26e97c5c6e0dd11e0f8e1d8e3',NULL);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:notice:c0c35e6d1733ac13031cbf49','notice.issued','acme',1772787600,1772787600,0,'{"id":"gridcover:notice:c0c35e6d1733ac13031cbf49","type":"notice.issued","at":"2026-03-06T09:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"80.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"100.00","charges_owed":"100.00","late_payments":"0","response_days":"2","suspension_days":"4","cure":"Bring the ratio to 80% or less: lodge GBP 50,000.00 of collateral, or pay GBP 40,000.00.","response_due":"2026-03-10T23:59:59+00:00"},"copies":["authority","operator"]}','1e453a49063cbb673e437c123a7e9e212c6da13fe75c7dd6faf5bdaf26b8f071',845);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:notice:1f98bf93e4c1112027acc21b','notice.issued','acme',1773187199,1773187199,0,'{"id":"gridcover:notice:1f98bf93e4c1112027acc21b","type":"notice.issued","at":"2026-03-10T23:59:59Z","user":"acme","kind":"response_overdue","clause":"3.5","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"80.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"80.48","fees":"100.00","charges_owed":"180.48","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 50,000.00 of collateral, or pay GBP 40,000.00.","response_due":"2026-03-10T23:59:59+00:00"}}','31ba17d4f29f9ab821da5a4b1c1e48c42661a7b95fede1974cb9208d938bdc52',845);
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
INSERT INTO "gridcover_log" VALUES(1,1,'brio',1768411800,NULL,'{"seq":1,"kind":"transition","user":"brio","machine":"payment","source":"current","to":"payment_default","at":1768411800,"recorded_at":1768411800,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','01d9e68b15779ef376981138fdbc07316a85d567357d52dc8f0a3930822171a4');
INSERT INTO "gridcover_log" VALUES(1,2,'brio',1768557600,NULL,'{"seq":2,"kind":"draw","user":"brio","machine":"recovery","source":"cash","to":"drawn","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2(b)","figures":{"amount":"400.00","instrument":"C"},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','9ba63edf77474accc6074b6768b22f30755ee818146a85624e2275b1fbf93a47');
INSERT INTO "gridcover_log" VALUES(1,3,'brio',1768557600,NULL,'{"seq":3,"kind":"transition","user":"brio","machine":"payment","source":"payment_default","to":"current","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','faa2fd4143ec15dc166370caffe8835f4787134459aef274a04968fd20c2a605');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772445600,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"breached","at":1772445600,"recorded_at":1772445600,"cause":"invoice.issued e11","events":["e11"],"clause":"3.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','c4403025d9fb1ec19548c69fe3af9a3f35dcd437ecf88174ec6bba289f3531c8');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1772755199,NULL,'{"seq":5,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1772755199,"recorded_at":1772755199,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','8883aa6c22a22e56f5f19ad34b30c76f9db87e990785e2d8d25b125ea608bb6b');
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
